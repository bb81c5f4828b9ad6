import type { Pool, StakeOrder, Token } from "../../../model/chain-order.ts";
import { t } from "../../../model/type.ts";
import { NUMBER } from "../types.ts";
import { durationOf } from "./amounts.ts";
import { blaming } from "./knowing.ts";
import { NAME_OR_RESOURCE, ON_CHAIN, optional, receiptWith, SENDER, TOKEN, VALUE } from "./parameters.ts";
import { poolsFor } from "./protocols.ts";
import { ifSound, Reading } from "./reading.ts";
import { baseUnitsOf, chainShown, sendingAction } from "./sending.ts";

function poolsOf(step: Reading): Pool[] {
  const [token, chain, protocol] = [step.token("token"), step.chain(), step.given("protocol")];
  return blaming(protocol === undefined ? "token" : "protocol", () => poolsFor(token, protocol, chain));
}

export const stake = sendingAction({
  name: "stake",
  help: "Deposits a token in an ERC-4626 vault, or the native coin with Lido.",
  params: {
    value: VALUE,
    token: TOKEN,
    protocol: optional(NAME_OR_RESOURCE, "An `erc4626` or `lido` resource. By default the one that takes the token."),
    duration: optional(t.str, "How long to hold it, such as `30 days`. A follow-up run then redeems a vault's shares."),
    ...ON_CHAIN,
    ...SENDER,
  },
  returns: receiptWith({ protocol: t.str, value: NUMBER, shares: t.int, unlock_at: t.nullable(t.str) }),
  headline: ["value", "token"],
  order(step) {
    const token = (): Token => step.token("token");
    return step.gather<StakeOrder>({
      kind: () => "stake",
      ...step.base(),
      token,
      value: () => step.amount("value", token),
      pools: () => poolsOf(step),
      duration: () => step.optional("duration", durationOf),
    });
  },
  shows: (step) => ({
    ...chainShown(step),
    token: ifSound(() => step.token("token"))?.symbol ?? step.given("token"),
    protocol:
      ifSound(() =>
        poolsOf(step)
          .map(({ name }) => name)
          .join(" or "),
      ) ?? step.given("protocol"),
    base_units: baseUnitsOf(step, () => step.token("token")),
  }),
  warnings(given, surroundings) {
    const [pool] = ifSound(() => poolsOf(new Reading(given, surroundings))) ?? [];
    if (given["duration"] === undefined || !pool || pool.kind === "erc4626") return [];
    const message =
      "Lido pays out through a withdrawal queue, which wflow does not drive, so `unlock_at` is only reported";
    return [{ code: "no-effect", argument: "duration", message }];
  },
});
