import type { LoadOptions } from "../loader/dialect.ts";
import { loadFile } from "../loader/load.ts";
import type { Program } from "../model/language.ts";
import { settleTriggers } from "../runtime/settle-triggers.ts";
import { isError } from "../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import { formatBytes, formatCount, MEBIBYTE } from "../source/limits.ts";
import { plural } from "../source/wording.ts";
import { type AcceptedRun, Engine } from "../store/engine.ts";
import type { Deployment } from "../store/engine/deployment.ts";
import type { Audience, RunEnd } from "../store/engine/execution.ts";
import { Recording } from "../store/runs/bundle.ts";
import { StoreUnavailable } from "../store/store.ts";
import type { Services } from "./arming.ts";
import { watchFollowUps } from "./follow-ups.ts";
import { faultEntry } from "./log.ts";
import { type Firing, Overloaded, type Published } from "./published.ts";
import type { Version } from "./publisher.ts";
import { resumeOwnRuns } from "./resume.ts";

export interface RunLimits {
  /** Runs at work. One that is pure, or only waits, takes no slot. */
  readonly concurrency: number;
  /** Runs that wait for a slot. */
  readonly backlog: number;
}

/** Every unfinished run is in memory, with its payload. */
const MOST_RESTING = 100_000;
const MOST_BYTES = 256 * MEBIBYTE;

/** The server's one door to the engine: it admits runs while there is room. */
export class Runs {
  readonly #engine: Engine;
  readonly #services: Omit<Services, "listen">;
  readonly #limits: RunLimits;
  readonly #warn: Audience["warn"];
  readonly #closing = new AbortController();
  #watching: Promise<void> | undefined;
  #bytes = 0;
  #isClosed = false;

  constructor(services: Omit<Services, "listen">, limits: RunLimits, onEnd: (run: RunEnd) => void) {
    const { store, host, log } = services;
    this.#engine = new Engine({ store, host, origin: "serve", slots: limits.concurrency, onEnd });
    this.#services = services;
    this.#limits = limits;
    this.#warn = (error, where) => log.stepFailed(error, where);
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
    return {
      program: this.#settled(program),
      key: deployment.files.bundle.key,
      callees: deployment.programs.slice(1).map(({ workflow }) => workflow.source.path),
      start: (firings, alongside) => this.#start(deployment, firings, alongside),
    };
  }

  async resume(published: ReadonlySet<string>): Promise<void> {
    const audience = { warn: this.#warn };
    await resumeOwnRuns(this.#engine, this.#services, published, audience);
    this.#watching = watchFollowUps(this.#engine, this.#services, published, audience, this.#closing.signal);
  }

  async close(drain: number): Promise<void> {
    this.#isClosed = true;
    this.#closing.abort();
    await this.#watching;
    await this.#engine.stop(drain);
  }

  /** A trigger that lacks a secret is not armed, and the rest is served all the same. */
  #settled(program: Program): Program {
    const settled = tryOrFailure(() => settleTriggers(program, this.#services.host));
    if (!(settled instanceof Failure)) return settled;
    const entry = faultEntry("not-armed", `${program.workflow.id}: cannot arm its trigger`, settled);
    this.#services.log.write({ ...entry, level: "warning", span: settled.span });
    return program;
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
      warn: this.#warn,
      facts: { trigger, slot },
      timeout: timeout && Math.min(timeout, limit ?? timeout),
    }));
    const bytes = firings.reduce((sum, firing) => sum + (firing.bytes ?? 0), 0);
    this.#bytes += bytes;
    try {
      const runs = await this.#engine.accept(orders, alongside);
      for (const [index, run] of runs?.entries() ?? []) void this.#follow(run, firings[index]?.bytes ?? 0);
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

  async #follow({ id, ended }: AcceptedRun, bytes: number): Promise<void> {
    this.#bytes += bytes;
    try {
      await ended;
    } catch (error) {
      this.#services.log.write(faultEntry("run-broken", `the run ${id} broke off`, error));
    } finally {
      this.#bytes -= bytes;
    }
  }
}
