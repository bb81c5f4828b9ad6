import { andThen } from "../../../model/awaitable.ts";
import { decideOnce } from "../decisions.ts";
import type { Work } from "../runner.ts";

/** The parts of a step that has an `idempotencyKey`. */

export function withKey(work: Work, keyOf: Work): Work {
  return (frame) =>
    andThen(
      decideOnce("key", frame, () => keyOf(frame)),
      (key) => {
        frame.idempotencyKey = String(key);
        return work(frame);
      },
    );
}

/** Work that succeeds once for the step's key, in all runs. `part` tells it from other work under that key. */
export function withOnce(work: Work, part: "action" | "step"): Work {
  return (frame) => {
    const { run, notes, idempotencyKey, actingAs = run.id, cancellation } = frame;
    const claim = { key: `${part} ${idempotencyKey}`, runId: actingAs, signal: cancellation.signal };
    let wasDone = false;
    const result = run.effects.once(claim, (firstRun) => {
      wasDone = true;
      frame.actingAs = firstRun;
      return work(frame);
    });
    return andThen(result, (value) => {
      if (!wasDone) notes?.reasons.push("not performed, as it has already succeeded with this idempotency key");
      return value;
    });
  };
}
