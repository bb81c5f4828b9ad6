import type { Masker } from "../../value/mask.ts";
import type { Awaitable } from "../awaitable.ts";

/** Takes a child's output. Reading pauses until a returned promise settles. */
export type Sink = (chunk: Buffer) => Awaitable<void>;

/** Where a run's steps print. Without a sink a child writes straight to our own stream, terminal and all. */
export interface Printing {
  readonly stdout?: Sink | undefined;
  readonly stderr?: Sink | undefined;
  /** Uncaptured standard output becomes the step's result instead of being printed. */
  readonly intoResults?: boolean | undefined;
}

export interface ShellRequest {
  readonly program: string;
  readonly script: string;
  /** Added to our own environment. */
  readonly variables: Readonly<Record<string, string>>;
  /** A sink that throws ends the command, and the request fails with that error. */
  readonly stdout: Sink | undefined;
  readonly stderr: Sink | undefined;
  /** Hides the secrets that the command inherits, should it print them. */
  readonly masker: Masker;
  readonly signal: AbortSignal;
}

export interface ShellExit {
  readonly status: number | null;
  readonly signal: string | null;
}

export interface Shell {
  /** Runs `PROGRAM -c SCRIPT` in a process group of its own, and ends when that program does. */
  run(request: ShellRequest): Promise<ShellExit>;
}
