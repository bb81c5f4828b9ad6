import type { Awaitable } from "../../model/awaitable.ts";
import { literal } from "../../model/expression.ts";
import { questionRefOf } from "../../model/function.ts";
import type { Step } from "../../model/step.ts";
import { Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { Pending } from "../expression/pending.ts";
import type { Frame } from "../frame.ts";
import { perform } from "./call/invoke.ts";
import { withTimeout } from "./call/retry.ts";
import type { Work } from "./runner.ts";

const DEFAULT_TIMEOUT = 30_000;

/** Lets the expressions in some work ask the world. The work starts over after each answer, so they must come first. */
export function patiently(work: Work, step: Step): Work {
  function afterFault(error: unknown, frame: Frame): Promise<Value> {
    if (!(error instanceof Pending)) throw error;
    return answer(error, step, frame).then(() => attempt(frame));
  }

  function attempt(frame: Frame): Awaitable<Value> {
    try {
      const value = work(frame);
      return value instanceof Promise ? value.catch((error: unknown) => afterFault(error, frame)) : value;
    } catch (error) {
      return afterFault(error, frame);
    }
  }

  return attempt;
}

async function answer({ action, args, address, key }: Pending, step: Step, frame: Frame): Promise<void> {
  const { run } = frame;
  const answers = (run.answers ??= new Map<string, Map<string, Value>>()).getOrInsert(address, new Map());
  // Under the step's own ref, a mock of the step would answer the question too.
  const ref = questionRefOf(action.name);
  const ask: Work = (own) => perform({ ...step, ref }, action, args, own);
  const value = await withTimeout(
    ask,
    literal(action.timeout ?? DEFAULT_TIMEOUT, step.span),
    run.language,
  )({
    ...frame,
    address: `${address}:ask${answers.size}`,
    notes: undefined,
  });
  answers.set(key, value instanceof Unknown ? new Unknown(ref, action.name) : value);
}
