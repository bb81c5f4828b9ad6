import type { Worker, WorkerOptions } from "node:worker_threads";
import { readAsset } from "../../host/assets.ts";
import { messageOf } from "../../source/errors.ts";
import { type Bundle, type Change, StoreUnavailable } from "../store.ts";
import type { DatabaseSettings, Group } from "./database.ts";

export type Task = Group | "close";

export type Report =
  | { readonly answers: boolean[] }
  | { readonly fault: { readonly message: string; readonly hint: string | undefined } }
  | { readonly bug: string };

function startThread(options: WorkerOptions): Worker {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  if (import.meta.url.endsWith(".ts")) return new Worker(new URL("writer.thread.ts", import.meta.url), options);
  return new Worker(readAsset("writer.thread.cjs").toString(), { ...options, eval: true });
}

/** Commits on a thread of its own, one group at a time, so that a busy process can go on with its requests. */
export class Writer {
  readonly #thread: Worker;
  readonly #ended: Promise<unknown>;
  /** By key, what stands for each bundle that the thread has. */
  readonly #stubs = new Map<string, Bundle>();
  #pending: PromiseWithResolvers<boolean[]> | undefined;
  #fault: StoreUnavailable | undefined;

  /** Undefined when the thread cannot be started, or cannot write. */
  static async start(settings: DatabaseSettings): Promise<Writer | undefined> {
    let writer: Writer | undefined;
    try {
      writer = new Writer(settings);
      await writer.commit([]);
      return writer;
    } catch {
      await writer?.close();
      return undefined;
    }
  }

  private constructor(settings: DatabaseSettings) {
    this.#thread = startThread({ name: "store", workerData: settings, stdout: true, stderr: true });
    this.#ended = new Promise((resolve) => this.#thread.once("exit", resolve));
    this.#thread.on("message", (report: Report) => {
      if ("answers" in report) this.#pending?.resolve(report.answers);
      else if ("bug" in report) this.#pending?.reject(new Error(report.bug));
      else this.#pending?.reject(new StoreUnavailable(report.fault.message, report.fault));
    });
    // Nobody knows whether its last commit was made, so none may be tried again.
    this.#thread.on("error", (error) => {
      const message = `cannot use the store ${settings.file}: its thread has ended: ${messageOf(error)}`;
      this.#fault = new StoreUnavailable(message, { hint: "start wflow again" });
      this.#pending?.reject(this.#fault);
    });
  }

  /** As `Database.commit`. */
  commit(group: Group): Promise<boolean[]> {
    if (this.#fault) return Promise.reject(this.#fault);
    this.#pending = Promise.withResolvers();
    this.#send(group.map((changes) => changes.map((change) => this.#lightened(change))));
    return this.#pending.promise;
  }

  async close(): Promise<void> {
    this.#send("close");
    await this.#ended;
  }

  #send(task: Task): void {
    this.#thread.postMessage(task, []);
  }

  /** A bundle may be large, so it is copied to the thread only once. */
  #lightened(change: Change): Change {
    if (change.kind !== "add-run") return change;
    const { key } = change.bundle;
    const stub = this.#stubs.get(key);
    if (stub) return { kind: change.kind, run: change.run, bundle: stub };
    this.#stubs.set(key, { key, manifest: "", texts: new Map() });
    return change;
  }
}
