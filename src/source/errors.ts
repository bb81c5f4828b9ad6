import type { Span } from "./source.ts";

export interface FailureDetails {
  readonly span?: Span | undefined;
  /** For a fault in text that is code of its own, such as a lambda: where in that text it lies. */
  readonly within?: Span | undefined;
  /** The way out. */
  readonly hint?: string | undefined;
  /** The name by which a workflow tells failures apart, such as `TimeoutError`. */
  readonly type?: string | undefined;
}

/** A fault in what the user gave us, as opposed to a bug of ours. Its message is fit to print. */
export class Failure extends Error {
  span: Span | undefined;
  readonly within: Span | undefined;
  readonly hint: string | undefined;
  readonly type: string | undefined;

  constructor(message: string, details: FailureDetails = {}) {
    // Nobody sees this stack, and capturing one costs more than a whole pure run.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
    this.span = details.span;
    this.within = details.within;
    this.hint = details.hint;
    this.type = details.type;
  }
}

/** Runs `action`, and gives back a `Failure` instead of throwing it. */
export function tryOrFailure<T>(action: () => T): T | Failure {
  try {
    return action();
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const codeOf = (error: unknown): string | undefined =>
  Error.isError(error) && "code" in error ? String(error.code) : undefined;

const SYSTEM_REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EISDIR: "it is a folder",
  ELOOP: "its links form a circle",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "part of the path is not a folder",
  EROFS: "the file system is read-only",
};

/** Why a system call failed, in plain words. */
export const reasonOf = (error: unknown): string => SYSTEM_REASONS[codeOf(error) ?? ""] ?? messageOf(error);
