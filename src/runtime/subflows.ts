import { findCallee } from "../loader/callees.ts";
import type { LoadOptions } from "../loader/dialect.ts";
import { loadFile } from "../loader/load.ts";
import type { Awaitable } from "../model/awaitable.ts";
import type { WorkflowName } from "../model/control.ts";
import type { Program } from "../model/language.ts";
import type { RunOutcome } from "../model/outcome.ts";
import { isError } from "../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import { placeOf } from "../source/source.ts";
import type { Cancellation } from "./cancellation.ts";
import { prepare, type Starter } from "./prepare.ts";
import type { Caller, RunOptions } from "./run.ts";

/** A workflow that another has called, checked and ready to start. */
export interface Callee {
  readonly program: Program;
  readonly start: Starter;
}

export interface ChildOptions extends RunOptions {
  readonly caller: Caller;
}

export interface SubflowSettings {
  /** The caller's own, so that `--var` and the rest carry over. */
  readonly load: LoadOptions;
  /** Whether an action that cannot run here keeps a workflow from starting. */
  readonly performs: boolean;
  /** Stops detached runs, which outlive their callers. */
  readonly cancellation: Cancellation;
  /** In place of the search of folders: a stored run calls the files that it found at first. */
  readonly locate?: ((name: WorkflowName, callerPath: string) => string) | undefined;
  /** In place of `callee.start(options)`: this is where a command adds its listeners to a child run, or stores it. */
  readonly launch?: ((callee: Callee, options: ChildOptions) => Awaitable<RunOutcome>) | undefined;
}

/** Finds and starts subflows and error handlers. Give one to every run, and await `settle` before the process ends. */
export class Subflows {
  readonly cancellation: Cancellation;
  readonly #settings: SubflowSettings;
  readonly #byName = new Map<string, Callee>();
  readonly #byPath = new Map<string, Callee | Failure>();
  readonly #detached = new Set<Promise<void>>();

  constructor(settings: SubflowSettings) {
    this.#settings = settings;
    this.cancellation = settings.cancellation;
  }

  get detachedCount(): number {
    return this.#detached.size;
  }

  /** Throws a `Failure`. Each file is read and prepared once. */
  find(name: WorkflowName, callerPath: string): Callee {
    return this.#byName.getOrInsertComputed([callerPath, name.by, name.text].join("\0"), () => {
      const { locate, load } = this.#settings;
      const path = locate ? locate(name, callerPath) : findCallee(name, callerPath, load.files);
      const callee = this.#byPath.getOrInsertComputed(path, () => tryOrFailure(() => this.#load(path)));
      if (callee instanceof Failure) throw new Failure(`the workflow \`${name.text}\` ${callee.message}`, callee);
      return callee;
    });
  }

  start(callee: Callee, options: ChildOptions): Awaitable<RunOutcome> {
    const { launch } = this.#settings;
    return launch ? launch(callee, options) : callee.start(options);
  }

  /** Keeps track of a run that nobody waits for. One that meets a bug stays, for `settle` to throw it. */
  detach(run: Promise<void>): void {
    this.#detached.add(run);
    run.then(
      () => this.#detached.delete(run),
      () => {},
    );
  }

  /** Waits until no more than this many detached runs are left, those that they start included. */
  async settle(left = 0): Promise<void> {
    for (const run of this.#detached) {
      if (this.#detached.size <= left) return;
      await run;
    }
  }

  #load(path: string): Callee {
    const { load, performs } = this.#settings;
    const { program, part, diagnostics } = loadFile(path, {
      ...load,
      dialect: undefined,
      loadPlugins: performs || load.loadPlugins,
    });
    const fault = diagnostics.find((each) => isError(each) && (performs || each.code !== "unavailable-action"));
    if (fault) {
      const hint = `\`wflow check ${path}\` shows all its faults`;
      throw new Failure(`does not pass its check: ${placeOf(fault.span)}: ${fault.message}`, { hint });
    }
    if (!program) throw new Failure(`cannot run: ${path} is ${part ?? "empty"}`);
    return { program, start: prepare(program) };
  }
}
