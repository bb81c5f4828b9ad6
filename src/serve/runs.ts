import type { LoadOptions } from "../loader/dialect.ts";
import { loadFile } from "../loader/load.ts";
import { isError } from "../source/diagnostics.ts";
import { formatBytes, formatCount, MEBIBYTE } from "../source/limits.ts";
import { plural } from "../source/wording.ts";
import { type AcceptedRun, Engine } from "../store/engine.ts";
import type { Deployment } from "../store/engine/deployment.ts";
import { Recording } from "../store/runs/bundle.ts";
import { StoreUnavailable } from "../store/store.ts";
import type { Services } from "./arming.ts";
import { type EndedRun, faultEntry, type Log } from "./log.ts";
import { type Firing, Overloaded, type Published } from "./published.ts";
import type { Version } from "./publisher.ts";
import type { Callback } from "./webhooks/callback.ts";

export interface RunLimits {
  /** Runs at work. One that is pure, or only waits, takes no slot. */
  readonly concurrency: number;
  /** Runs that wait for a slot. */
  readonly backlog: number;
}

/** Every unfinished run is in memory, with its payload. */
const MOST_RESTING = 100_000;
const MOST_BYTES = 256 * MEBIBYTE;

/** The server's one door to the engine: it admits runs while there is room, and reports each that ends. */
export class Runs {
  readonly #engine: Engine;
  readonly #log: Log;
  readonly #limits: RunLimits;
  readonly #onEnd: (run: EndedRun) => void;
  #bytes = 0;
  #isClosed = false;

  constructor({ store, host, log }: Omit<Services, "listen">, limits: RunLimits, onEnd: (run: EndedRun) => void) {
    this.#engine = new Engine({ store, host, origin: "serve", slots: limits.concurrency });
    this.#log = log;
    this.#limits = limits;
    this.#onEnd = onEnd;
  }

  get load(): Engine["load"] {
    return this.#engine.load;
  }

  /** Loads a file by itself, so that its runs keep just the texts that they need. Undefined if it has since broken. */
  versionOf(path: string, options: LoadOptions): Version | undefined {
    const recording = new Recording(options);
    const { program, diagnostics } = loadFile(path, recording.options);
    if (!program || diagnostics.some(isError)) return undefined;
    const deployment = this.#engine.deploy(program, recording);
    const start: Published["start"] = (firings, alongside) => this.#start(deployment, firings, alongside);
    return { key: deployment.files.bundle.key, workflow: { program, start } };
  }

  /** Takes up the runs that an earlier server left unfinished. */
  async resume(): Promise<void> {
    const { resumed, left } = await this.#engine.resumeInterrupted();
    for (const run of resumed) this.#follow(run, "resumed", 0);
    if (resumed.length > 0)
      this.#log.write({ level: "info", event: "resumed", message: `resumed ${plural(resumed.length, "run")}` });
    for (const { run, reason } of left) {
      const entry = faultEntry("not-resumed", `${run.workflow}: the run ${run.id} is not resumed`, reason);
      this.#log.write({ ...entry, level: "warning", fields: { workflow: run.workflow, run_id: run.id } });
    }
  }

  async respond(_workflow: string, _callback: Callback): Promise<boolean> {
    return false;
  }

  async close(drain: number): Promise<void> {
    this.#isClosed = true;
    await this.#engine.stop(drain);
  }

  async #start(
    deployment: Deployment,
    firings: readonly Firing[],
    alongside: Parameters<Published["start"]>[1],
  ): Promise<AcceptedRun[] | undefined> {
    this.#requireRoom(deployment);
    const limit = deployment.program.workflow.timeout;
    const orders = firings.map(({ payload, trigger, slot, timeout }) => ({
      deployment,
      payload,
      facts: { trigger, slot },
      timeout: timeout && Math.min(timeout, limit ?? timeout),
    }));
    const bytes = firings.reduce((sum, firing) => sum + (firing.bytes ?? 0), 0);
    this.#bytes += bytes;
    try {
      const runs = await this.#engine.accept(orders, alongside);
      for (const [index, { trigger, bytes = 0 }] of firings.entries()) {
        const run = runs?.[index];
        if (run) this.#follow(run, trigger, bytes);
      }
      return runs;
    } finally {
      this.#bytes -= bytes;
    }
  }

  /** Runs that come together are taken together, so the last request to be admitted may pass a limit. */
  #requireRoom({ isPure }: Deployment): void {
    const { working, queued, resting } = this.#engine.load;
    const { concurrency, backlog } = this.#limits;
    if (this.#isClosed) throw new StoreUnavailable("the server is stopping");
    if (!isPure && working >= concurrency && queued >= backlog) {
      throw new Overloaded(`the backlog is at its limit of ${plural(backlog, "run")}`, {
        hint: "--concurrency and --backlog raise the limits",
      });
    }
    if (resting >= MOST_RESTING) throw new Overloaded(`the limit of ${formatCount(MOST_RESTING)} runs are waiting`);
    if (this.#bytes >= MOST_BYTES)
      throw new Overloaded(`the payloads of unfinished runs are at their limit of ${formatBytes(MOST_BYTES)}`);
  }

  #follow({ id, ended }: AcceptedRun, trigger: string, bytes: number): void {
    this.#bytes += bytes;
    ended.then(
      (end) => {
        this.#bytes -= bytes;
        this.#onEnd({ ...end, trigger });
      },
      (error: unknown) => {
        this.#bytes -= bytes;
        this.#log.write(faultEntry("run-lost", `the run ${id} broke off`, error));
      },
    );
  }
}
