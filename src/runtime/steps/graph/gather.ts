import type { Arguments } from "../../../model/action.ts";
import { type Outcome, SKIPPED, type StepError } from "../../../model/outcome.ts";
import type { GraphNode } from "../../../model/step.ts";
import { Failure } from "../../../source/errors.ts";
import { formatCount } from "../../../source/limits.ts";
import { findUnknown, Unknown } from "../../../value/unknown.ts";
import type { Value } from "../../../value/value.ts";
import type { Frame } from "../../frame.ts";
import { mockFor } from "../call/invoke.ts";
import { conclude, errorOf } from "../conclude.ts";
import type { StepContext } from "../runner.ts";
import { Boundary, failing } from "./boundary.ts";
import type { Fate } from "./edges.ts";
import { leaveUnhandled, type Stream } from "./walk.ts";

/** What one stream leaves for the gather. */
export type Harvest =
  | { readonly kind: "value"; readonly value: Value }
  | { readonly kind: "error"; readonly error: StepError }
  | { readonly kind: "nothing" }
  /** In a dry run: it could be any of those. */
  | { readonly kind: "unknown"; readonly cause: Unknown };

export interface Gather {
  /** Decides the gather in one stream, which has ended. */
  reap(frame: Frame, parents: readonly Fate[], stream: Stream): Harvest;
  /** Ends it, once, in the stream around those. */
  close(outer: Frame, harvests: readonly Harvest[], stream: Stream): Outcome;
  skip(outer: Frame, reason: string): void;
}

export function compileGather(node: GraphNode, context: StepContext): Gather {
  const gather = new Boundary(node, context);
  const { step, action } = gather;
  const itemOf = gather.compileArguments((name) => name === "items");
  const settingsOf = gather.compileArguments((name) => name !== "items");

  function reap(inner: Frame, parents: readonly Fate[], stream: Stream): Harvest {
    let admission = gather.admit(inner, parents);
    const { frame } = admission;
    if (frame.premise && frame.premise !== inner.premise) return { kind: "unknown", cause: frame.premise.cause };
    try {
      if (admission.verdict === "run") return { kind: "value", value: itemOf(frame)["items"] ?? null };
    } catch (error) {
      admission = failing(frame, error);
    }
    if (admission.verdict === "fail") {
      if (frame.premise) return { kind: "unknown", cause: frame.premise.cause };
      leaveUnhandled(errorOf(admission.error, step, frame, admission.type), stream, frame);
    }
    const error = stream.errors?.[0];
    return error ? { kind: "error", error } : { kind: "nothing" };
  }

  function raise(frame: Frame, children: readonly StepError[], count: number, { walk }: Stream): Outcome {
    const [first] = children;
    const message = `${formatCount(children.length)} of ${formatCount(count)} items failed; the first, at \`${first?.address}\`: ${first?.message}`;
    const error = { ...errorOf(new Failure(message), step, frame, "ApplicationError"), children };
    conclude(step, frame, { status: "failed", error }, action);
    walk.abort(error);
    return SKIPPED;
  }

  function close(outer: Frame, harvests: readonly Harvest[], stream: Stream): Outcome {
    const frame = gather.enter(outer);
    let settings: Arguments;
    try {
      settings = settingsOf(frame);
      const mock = mockFor(step, frame);
      if (mock !== undefined) return gather.succeed(frame, mock);
    } catch (error) {
      gather.refuseUnhandled(failing(frame, error), stream);
      return SKIPPED;
    }
    const strategy = settings["error_strategy"];
    const errors = harvests.flatMap((each) => (each.kind === "error" ? each.error : []));
    if (strategy === "raise" && errors.length > 0) return raise(frame, errors, harvests.length, stream);
    const doubt = frame.run.givesUnknowns ? doubtIn(harvests, settings) : undefined;
    if (doubt) return gather.succeed(frame, doubt.relabel(step.ref), { doubt });

    const values: Value[] = [];
    for (const each of harvests) {
      if (each.kind === "value" && (each.value !== null || !settings["drop_nulls"])) values.push(each.value);
      if (each.kind === "error" && strategy === "include")
        values.push(context.language.errorValue?.(each.error) ?? null);
    }
    return gather.succeed(frame, values, strategy === "partition" && errors.length > 0 ? { errors } : undefined);
  }

  return { reap, close, skip: (outer, reason) => void gather.skip(outer, reason) };
}

/** The unknown, if there is one, on which the length of the list hangs. */
function doubtIn(harvests: readonly Harvest[], settings: Arguments): Unknown | undefined {
  for (const each of harvests) {
    if (each.kind === "unknown") return each.cause;
    if (each.kind === "value" && each.value instanceof Unknown && settings["drop_nulls"]) return each.value;
  }
  return findUnknown(settings);
}
