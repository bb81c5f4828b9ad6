import type { StepError } from "../../../model/outcome.ts";
import { Cancellation, Cancelled } from "../../cancellation.ts";
import type { Frame } from "../../frame.ts";

const STEPS_AT_ONCE = 64;

/** What all the scopes and streams of one walk through a graph share: the bound on running steps, and its end. */
export class Walk {
  readonly cancellation: Cancellation;
  error: StepError | undefined;
  #running = 0;
  #waiting: Set<() => void> | undefined;

  constructor(outer: Cancellation) {
    this.cancellation = new Cancellation(outer);
  }

  get isFull(): boolean {
    return this.#running >= STEPS_AT_ONCE;
  }

  /** Fails the graph, and stops all that is running in it. */
  abort(error: StepError): void {
    this.error ??= error;
    this.cancellation.cancel(new Cancelled(`\`${error.ref}\` failed`));
  }

  occupy(): void {
    this.#running++;
  }

  vacate(): void {
    this.#running--;
    for (const resume of this.#waiting ?? []) {
      if (this.isFull) return;
      this.#waiting?.delete(resume);
      resume();
    }
  }

  onVacancy(resume: () => void): void {
    (this.#waiting ??= new Set()).add(resume);
  }
}

/** The line of work that a step belongs to: one item's inside a scatter, else the run's own. */
export interface Stream {
  readonly walk: Walk;
  /** Inside a scatter: the failures that nothing handled, oldest first. */
  readonly errors: StepError[] | undefined;
}

/** Inside a scatter a failure that nothing handles is reported, and the rest goes on. Elsewhere it ends the walk. */
export function leaveUnhandled(error: StepError, { walk, errors }: Stream, { run }: Frame): void {
  if (!errors) return walk.abort(error);
  errors.push(error);
  run.options.warn?.(error, `in the stream ${error.address.replace(/\/[^/]*$/, "")}`);
}
