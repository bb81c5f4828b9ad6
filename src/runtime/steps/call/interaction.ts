import { effectAction } from "../../../model/action.ts";
import { literal } from "../../../model/expression.ts";
import type { Language } from "../../../model/language.ts";
import { answerRefOf, type CallStep, type Interaction } from "../../../model/step.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { dictGet, isDict } from "../../../value/dict.ts";
import { Unknown } from "../../../value/unknown.ts";
import type { Value } from "../../../value/value.ts";
import { compileExpression } from "../../expression/compile.ts";
import type { Frame } from "../../frame.ts";
import type { Runner, Work } from "../runner.ts";
import { perform } from "./invoke.ts";
import { compilePolicy, withTimeout } from "./retry.ts";

/** The wait for an answer is an effect like any other: a dry run holds it back, and a stored run keeps the answer. */
const ASK = effectAction({
  name: "interaction",
  help: "Waits for a person's answer.",
  effect: "interaction",
  headline: ["type", "message"],
  params: {
    id: { type: t.str, help: "Names this wait." },
    ref: { type: t.str, help: "The step that waits." },
    type: { type: t.enum("approval", "response"), help: "The kind of answer." },
    message: { type: t.str, help: "What to show." },
    timeout: { type: t.int, default: null, help: "Milliseconds to wait." },
  },
  perform: ({ timeout, ...question }, { host, runId, signal }) =>
    host.interactions.ask({ ...question, runId, timeout: timeout === null ? undefined : Number(timeout) }, signal),
});

/** Gives each instance of a step its interaction, which its expressions and its entry then read. */
export function withExchange(runner: Runner, { ref }: CallStep, { type }: Interaction): Runner {
  return (frame) => {
    const { run, address } = frame;
    const id = String(run.effects.reading(`${address}:interaction-id`, () => crypto.randomUUID()));
    return runner({ ...frame, exchange: { id, runId: run.id, ref, type, answer: null } });
  };
}

/** An approval comes before the work, and a response after it. */
export function withInteraction(work: Work, step: CallStep, interaction: Interaction, language: Language): Work {
  const ask = compileAsk(step, interaction, language);
  if (interaction.type === "response") {
    return async (frame) => {
      const result = await work(frame);
      await ask(frame);
      return result;
    };
  }
  const isWaived = interaction.waivedIf && compilePolicy(interaction.waivedIf, language);
  return async (frame) => {
    const waived = isWaived?.(frame) ?? false;
    if (!(waived instanceof Unknown) && language.isTruthy(waived)) {
      if (frame.exchange) frame.exchange.answer = { approved: true };
      frame.notes?.reasons.push("approved without asking, as approve_if is true");
    } else if (!grantsApproval(await ask(frame))) throw new Failure("it was not approved", { span: interaction.span });
    return work(frame);
  };
}

function grantsApproval(answer: Value): boolean {
  return answer instanceof Unknown || (isDict(answer) && dictGet(answer, "approved") === true);
}

function compileAsk(step: CallStep, { type, message, timeout, span }: Interaction, language: Language): Work {
  const messageOf = message && compileExpression(message, { language });
  const asker = { ...step, ref: answerRefOf(step.ref) };

  async function ask(frame: Frame): Promise<Value> {
    const { run, exchange, notes } = frame;
    const { masker } = run.effects;
    const address = `${frame.address}:interaction`;
    const text = messageOf ? masker.text(language.toText(messageOf(frame))) : "";
    const args = { id: exchange?.id ?? "", ref: step.ref, type, message: text };
    notes?.reasons.push(
      type === "approval" ? `first waits for approval${text && `: ${text}`}` : "then waits for an answer",
    );
    run.emit?.({ type: "step-started", step, address, action: ASK, args });
    const answer = masker.value(
      await perform(asker, ASK, { ...args, timeout: timeout ?? null }, { ...frame, address }),
    );
    if (exchange) exchange.answer = answer;
    if (notes && answer instanceof Unknown) notes.doubt = answer;
    return answer;
  }

  return timeout === undefined ? ask : withTimeout(ask, literal(timeout, span), language);
}
