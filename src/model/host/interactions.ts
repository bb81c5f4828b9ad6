import type { Dict } from "../../value/dict.ts";

/** What a step waits to be told. */
export interface Question {
  /** Unique, and the same when the run is resumed. */
  readonly id: string;
  readonly runId: string;
  readonly ref: string;
  /** An approval is granted by `{"approved": true}`. A response is any object. */
  readonly type: "approval" | "response";
  /** Already masked; empty when there is none. */
  readonly message: string;
  /** Milliseconds. The step keeps the time itself; a stored run needs it to keep it across a restart. */
  readonly timeout?: number | undefined;
  /** Whether another process can answer it. */
  readonly isStored?: boolean;
}

export interface Interactions {
  /** Waits for the first answer to come, by whatever way. On abort it rejects with the signal's reason. */
  ask(question: Question, signal: AbortSignal): Promise<Dict>;
}
