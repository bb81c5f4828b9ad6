import type { StepError } from "../model/outcome.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import { Failure, messageOf } from "../source/errors.ts";
import type { Span } from "../source/source.ts";
import type { RunEnd } from "../store/engine/execution.ts";

export interface LogEntry {
  readonly level: "info" | "warning" | "error";
  /** A stable name, for programs that read the log. */
  readonly event: string;
  /** Says all there is to say, as the text log shows no fields. */
  readonly message: string;
  readonly hint?: string | undefined;
  readonly span?: Span | undefined;
  /** Marks what callers can cause at any rate, and so is written only now and then. */
  readonly recurs?: boolean | undefined;
  readonly fields?: Readonly<Record<string, string | number>> | undefined;
}

/** All that a server tells its operator. No secret or key is ever given to it. */
export interface Log {
  write(entry: LogEntry): void;
  runEnded(run: RunEnd): void;
  /** A failure that fails no run, such as a stream's. */
  stepFailed(error: StepError, where: string): void;
  diagnostic(diagnostic: Diagnostic): void;
}

/** For an error that must not end the server. `what` says what it prevented. */
export function faultEntry(event: string, what: string, error: unknown): LogEntry {
  if (error instanceof Failure)
    return { level: "error", event, message: `${what}: ${error.message}`, hint: error.hint };
  return { level: "error", event, message: `${what}: wflow: internal error: ${messageOf(error)}` };
}
