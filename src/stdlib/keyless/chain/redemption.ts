import { type ActionDefinition, compositeAction, effectAction } from "../../../model/action.ts";
import { andThen } from "../../../model/awaitable.ts";
import { catalogOf } from "../../../model/catalog.ts";
import { type DictExpression, entryOf, type Expression, literal, partsOf } from "../../../model/expression.ts";
import type { FollowUp } from "../../../model/host/ledger.ts";
import type { Program } from "../../../model/language.ts";
import { type CallStep, stepsIn } from "../../../model/step.ts";
import { t } from "../../../model/type.ts";
import { parseDateTime, utcText } from "../time.ts";
import { addressOf } from "./addresses.ts";
import { SENDER } from "./parameters.ts";
import { ON_CHAIN_TIMEOUT, send, shownWith } from "./sending.ts";

/** The two steps of the run that ends a stake. No workflow can name them. */

const hold = compositeAction({
  name: "hold",
  help: "Waits until a stake is to end.",
  params: { until: { type: t.str, help: "A UTC time." } },
  run({ until }, steering) {
    const left = parseDateTime(until) - steering.now();
    return left > 0 ? andThen(steering.wait(left), () => ({ until })) : { until };
  },
});

const redeem = effectAction({
  name: "redeem",
  help: "Redeems shares of an ERC-4626 vault.",
  effect: "chain",
  params: {
    shares: { type: t.str, help: "In base units." },
    vault: { type: t.str, help: "Its address." },
    owner: { type: t.str, help: "Who holds the shares, and is paid." },
    chain: { type: t.str, help: "Its name." },
    chain_id: { type: t.int, help: "Its id." },
    confirmations: { type: t.int, help: "Those of the stake." },
    from: SENDER.from,
  },
  resolve: (given) => shownWith(given, { from: undefined }),
  perform: ({ shares, vault, owner, chain, chain_id: id, confirmations }, context) =>
    send(
      () => ({
        kind: "redeem",
        chain: { name: chain, id: Number(id) },
        from: addressOf("owner", owner),
        confirmations: Number(confirmations),
        vault: addressOf("vault", vault),
        shares: BigInt(shares),
      }),
      context,
    ),
});

const ACTIONS = catalogOf<ActionDefinition>([hold, redeem]);

const readsSteps = (expression: Expression): boolean =>
  partsOf(expression).some((part) => part.kind === "read" && part.root === "steps");

/** The workflow's own variables and resources, and the stake's own `from`, lead to the key and the node again. */
export function redemptionOf({ workflow, language }: Program, { ref, at, args }: FollowUp): Program {
  const stake = stepsIn(workflow.body).find((step) => step.ref === ref);
  const { span } = stake ?? workflow.body;
  const from = stake?.kind === "call" ? entryOf(stake.args, "from") : undefined;
  function callOf({ name }: ActionDefinition, given: [string, Expression][]): CallStep {
    const entries = given.map(([key, value]) => ({ key: literal(key, span), value }));
    const parameters: DictExpression = { kind: "dict", entries, span };
    return {
      kind: "call",
      ref: name,
      span,
      action: { text: name, span },
      args: parameters,
      argsSpan: span,
      parameters,
    };
  }
  const terms = Object.entries(args).map(([name, value]): [string, Expression] => [name, literal(value, span)]);
  const members = [
    callOf(hold, [["until", literal(utcText(at), span)]]),
    {
      ...callOf(redeem, from && !readsSteps(from) ? [...terms, ["from", from]] : terms),
      retry: { attempts: 1, timeout: literal(ON_CHAIN_TIMEOUT, span) },
    },
  ];
  return {
    workflow: { ...workflow, body: { kind: "series", ref, span, label: "the follow-up", members } },
    language: { ...language, actions: ACTIONS },
  };
}
