import type { LoadOptions } from "../loader/dialect.ts";
import { loadFile } from "../loader/load.ts";
import type { Program } from "../model/language.ts";
import { settleTriggers } from "../runtime/settle-triggers.ts";
import { isError } from "../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import type { AcceptedRun } from "../store/engine.ts";
import type { Deployment } from "../store/engine/deployment.ts";
import type { Audience } from "../store/engine/execution.ts";
import { Recording } from "../store/runs/bundle.ts";
import { StoreUnavailable } from "../store/store.ts";
import type { Services } from "./arming.ts";
import { faultEntry } from "./log.ts";
import type { Firing, Published } from "./published.ts";
import type { Version } from "./publisher.ts";
import type { Runner } from "./runners/runner.ts";

/** The server's one door to its runner. */
export class Runs {
  readonly #runner: Runner;
  readonly #services: Pick<Services, "host" | "log">;
  readonly #warn: Audience["warn"] = (error, where) => this.#services.log.stepFailed(error, where);
  #isClosed = false;

  constructor(runner: Runner, services: Pick<Services, "host" | "log">) {
    this.#services = services;
    this.#runner = runner;
  }

  get load(): Runner["load"] {
    return this.#runner.load;
  }

  /** Loads a file by itself, so that its runs keep just the texts that they need. Undefined if it has since broken. */
  versionOf(path: string, options: LoadOptions, companions: readonly Program[]): Version | undefined {
    const recording = new Recording(options);
    const { program, diagnostics } = loadFile(path, recording.options);
    if (!program || diagnostics.some(isError)) return undefined;
    const deployment = this.#runner.deploy(program, recording, companions);
    return {
      program: this.#settled(program),
      key: deployment.files.bundle.key,
      callees: deployment.programs.slice(1).map(({ workflow }) => workflow.source.path),
      start: (firings, alongside) => this.#start(deployment, firings, alongside),
      conceal: (text) => deployment.world.masker.add(text),
    };
  }

  resume(published: ReadonlySet<string>): Promise<number> {
    return this.#runner.resume(published, { warn: this.#warn });
  }

  async close(drain: number): Promise<void> {
    this.#isClosed = true;
    await this.#runner.stop(drain);
  }

  /** A trigger that lacks a secret is not armed, and the rest is served all the same. */
  #settled(program: Program): Program {
    const settled = tryOrFailure(() => settleTriggers(program, this.#services.host));
    if (!(settled instanceof Failure)) return settled;
    const entry = faultEntry("not-armed", `${program.workflow.id}: cannot arm its trigger`, settled);
    this.#services.log.write({ ...entry, level: "warning", span: settled.span });
    return program;
  }

  #start(
    deployment: Deployment,
    firings: readonly Firing[],
    alongside: Parameters<Published["start"]>[1],
  ): Promise<AcceptedRun[] | undefined> {
    if (this.#isClosed) return Promise.reject(new StoreUnavailable("the server is stopping"));
    const limit = deployment.program.workflow.timeout;
    const orders = firings.map(({ payload, trigger, slot, timeout, bytes = 0 }) => ({
      deployment,
      payload,
      bytes,
      facts: { trigger, slot },
      warn: this.#warn,
      timeout: timeout && Math.min(timeout, limit ?? timeout),
    }));
    return this.#runner.start(orders, alongside);
  }
}
