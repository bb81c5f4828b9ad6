import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import type { Duplex } from "node:stream";
import { CHANNEL, environmentWithoutSecrets } from "../../model/host/worker.ts";
import { startTimer } from "../../runtime/cancellation.ts";
import { Failure } from "../../source/errors.ts";
import { maxValueBytes, tooLarge } from "../../value/size.ts";
import { timedOut } from "../network-faults.ts";
import { drainPipes, endGroup, OWN_GROUP } from "../processes.ts";

const NEWLINE = 0x0a;
const TIME_TO_LEAVE = 500;
/** Bytes that a reply may hold besides its result. */
const ENVELOPE = 1024;

export interface WorkerKind {
  /** For messages: "Python". */
  readonly noun: string;
  readonly program: string;
  readonly args: readonly string[];
  /** The first request. A worker is ready once it has answered it. */
  readonly greeting: string;
  /** A line that asks a worker to give up its call. With none, it is ended at once. */
  readonly interruption?: string;
  cannotStart(error: unknown): Failure;
}

export interface Exchange {
  /** One line. */
  readonly request: string;
  readonly signal?: AbortSignal | undefined;
  readonly timeout?: number | undefined;
  readonly output?: ((chunk: Buffer) => unknown) | undefined;
}

/** A child process that answers each line with a line, one at a time. */
export class Worker {
  readonly #kind: WorkerKind;
  readonly #child: ChildProcess;
  readonly #channel: Duplex;
  readonly #exited = Promise.withResolvers<void>();
  #pending: PromiseWithResolvers<string> | undefined;
  #output: Exchange["output"];
  #pieces: Buffer[] = [];
  #size = 0;
  #isUsable = true;

  /** Throws a `Failure` when the program cannot be started. */
  static async start(kind: WorkerKind): Promise<Worker> {
    try {
      const child = spawn(kind.program, kind.args, {
        env: environmentWithoutSecrets(),
        stdio: ["ignore", "pipe", "pipe", "pipe"],
        ...OWN_GROUP,
      });
      if (child.pid === undefined) await once(child, "spawn");
      return new Worker(kind, child);
    } catch (error) {
      throw kind.cannotStart(error);
    }
  }

  private constructor(kind: WorkerKind, child: ChildProcess) {
    this.#kind = kind;
    this.#child = child;
    this.#channel = this.#child.stdio[CHANNEL] as Duplex;
    // A channel breaks only when the child has gone, and its exit tells more.
    this.#channel.on("data", (chunk: Buffer) => this.#receive(chunk)).on("error", () => {});
    for (const stream of [this.#child.stdout, this.#child.stderr]) stream?.on("data", (chunk) => this.#output?.(chunk));

    this.#child.on("exit", (status, signal) => {
      const how = signal ? `was ended by ${signal}` : `exited with status ${status}`;
      void drainPipes().then(() => this.#lose(new Failure(`${kind.noun} ${how} before it gave a result`)));
    });
  }

  get isUsable(): boolean {
    return this.#isUsable && this.#child.exitCode === null && this.#child.signalCode === null;
  }

  /** Gives the reply. After any failure the worker has been ended, with all that it started. */
  async ask({ request, signal, timeout, output }: Exchange): Promise<string> {
    const answered = (this.#pending = Promise.withResolvers<string>());
    const stopped = Promise.withResolvers<never>();
    const abort = (): void => stopped.reject(signal?.reason);
    const stopTimer = timeout
      ? startTimer(timeout, () => stopped.reject(new Failure(timedOut(timeout), { type: "TimeoutError" })))
      : undefined;
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
    this.#output = output;
    this.#channel.write(`${request}\n`);
    try {
      return await Promise.race([answered.promise, stopped.promise]);
    } catch (error) {
      await this.#interrupt(answered.promise);
      throw error;
    } finally {
      stopTimer?.();
      signal?.removeEventListener("abort", abort);
      if (output) await drainPipes();
      this.#output = undefined;
    }
  }

  /** Lets it leave by itself, so that its files are flushed, and ends it if it lingers. */
  async dismiss(): Promise<void> {
    this.#isUsable = false;
    this.#channel.end();
    await briefly(this.#exited.promise);
    if (this.#child.exitCode === null) await this.end();
  }

  async end(): Promise<void> {
    this.#isUsable = false;
    if (this.#child.pid !== undefined) await endGroup(this.#child.pid);
    this.#channel.destroy();
  }

  async #interrupt(answer: Promise<string>): Promise<void> {
    if (this.#kind.interruption && this.isUsable) {
      this.#channel.write(`${this.#kind.interruption}\n`);
      await briefly(answer);
    }
    await this.end();
  }

  #receive(chunk: Buffer): void {
    if ((this.#size += chunk.length) > maxValueBytes() + ENVELOPE) return this.#pending?.reject(tooLarge("the result"));
    this.#pieces.push(chunk);
    if (chunk.at(-1) !== NEWLINE) return;
    this.#pending?.resolve(Buffer.concat(this.#pieces).toString());
    this.#pieces = [];
    this.#size = 0;
  }

  #lose(failure: Failure): void {
    this.#isUsable = false;
    this.#pending?.reject(failure);
    this.#exited.resolve();
  }
}

function briefly(work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const stopTimer = startTimer(TIME_TO_LEAVE, resolve);
    void Promise.allSettled([work]).then(stopTimer).then(resolve);
  });
}
