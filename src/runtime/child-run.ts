import { andThen, type Awaitable } from "../model/awaitable.ts";
import type { WorkflowName } from "../model/control.ts";
import type { RunOutcome, StepError } from "../model/outcome.ts";
import type { Workflow } from "../model/workflow.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import type { Span } from "../source/source.ts";
import type { Value } from "../value/value.ts";
import type { Cancellation } from "./cancellation.ts";
import type { Frame } from "./frame.ts";
import { newRunId } from "./run-id.ts";
import type { Caller } from "./run.ts";
import { errorOf } from "./steps/conclude.ts";
import type { Callee, Subflows } from "./subflows.ts";

const MAX_CALL_DEPTH = 100;

export interface ChildRequest {
  readonly callee: Callee;
  readonly kind: Caller["kind"];
  readonly payload: Value | undefined;
  /** Undefined for the callee's own. */
  readonly environment: string | undefined;
  readonly timeout?: number | undefined;
  readonly hides?: boolean | undefined;
}

export interface Child {
  readonly id: string;
  readonly ended: Awaitable<RunOutcome>;
}

function subflowsOf({ run }: Frame): Subflows {
  if (run.options.subflows) return run.options.subflows;
  throw new Failure("this command starts no subflows", { hint: "mock the step, or use `wflow run`" });
}

/** The workflow that is named at `span`. Throws a `Failure`. */
export function findChild(name: WorkflowName, span: Span, frame: Frame): Callee {
  if ((frame.run.options.caller?.depth ?? 0) >= MAX_CALL_DEPTH)
    throw new Failure(`the call of \`${name.text}\` is more than the limit of ${MAX_CALL_DEPTH} subflows deep`);
  return subflowsOf(frame).find(name, span.source.path);
}

/** Starts a run of its own from this place in another. Its id is a reading, so a resumed run finds the same child. */
export function startChild(request: ChildRequest, frame: Frame, cancellation: Cancellation | undefined): Child {
  const { callee, kind, payload, environment, timeout } = request;
  const { run, address, premise } = frame;
  const subflows = subflowsOf(frame);
  const { trigger, slot } = run.facts;
  const { caller: outer, printing, warn } = run.options;
  const id = String(run.effects.reading(`${address}:run`, newRunId));
  const hides = request.hides || outer?.hides;
  const ended = subflows.start(callee, {
    payload,
    timeout,
    premise,
    subflows,
    warn,
    printing,
    effects: run.effects.forChild?.(id) ?? run.effects,
    cancellation: kind === "detached" ? subflows.cancellation : cancellation,
    facts: { id, trigger, ...(slot !== undefined && { slot }), ...(environment !== undefined && { environment }) },
    caller: {
      kind,
      runId: run.id,
      address,
      depth: (outer?.depth ?? 0) + 1,
      callee: callee.program.workflow,
      hides,
      outer,
    },
  });
  if (kind === "waited") return { id, ended };
  const reported = andThen(ended, ({ status, errors }) => {
    const role = kind === "handler" ? "the error handler" : "the detached subflow";
    if (status === "failed") for (const error of errors) warn?.(error, `in ${role} \`${callee.program.workflow.id}\``);
  });
  if (kind === "detached" && reported instanceof Promise) subflows.detach(reported);
  return { id, ended };
}

/** Runs the error handler of a workflow whose run has failed, unless that run is itself a handler's. */
export function runErrorHandler(workflow: Workflow, errors: readonly StepError[], root: Frame): Awaitable<unknown> {
  const { run } = root;
  const { errorHandler } = workflow;
  if (!errorHandler || run.effects.skipsHandlers || run.options.caller?.kind === "handler") return undefined;
  const frame = { ...root, address: "error_handler" };
  const callee = tryOrFailure(() => findChild({ text: errorHandler.text, by: "either" }, errorHandler.span, frame));
  if (callee instanceof Failure) {
    const error = { ...errorOf(callee, undefined, frame, "ApplicationError"), span: errorHandler.span };
    return run.options.warn?.(error, "the error handler did not run");
  }
  const payload = run.language.describeFailure?.({
    workflow,
    facts: run.facts,
    errors,
    handler: callee.program.workflow,
  });
  const request = { callee, kind: "handler", payload, environment: run.environment } as const;
  return startChild(request, frame, run.options.cancellation).ended;
}
