import type { Host } from "../model/host.ts";
import type { Program } from "../model/language.ts";
import { Cancellation, Cancelled, startTimer } from "../runtime/cancellation.ts";
import { newRunId } from "../runtime/run-id.ts";
import { Failure } from "../source/errors.ts";
import { deploy, type Deployment } from "./engine/deployment.ts";
import type { Assignment, Audience, Execution, RunEnd } from "./engine/execution.ts";
import { Roster } from "./engine/roster.ts";
import { Slots } from "./engine/slots.ts";
import { patient } from "./patience.ts";
import type { Recording } from "./runs/bundle.ts";
import type { RunInput } from "./runs/outcome.ts";
import { keepDays, pruneWhenDue, PRUNING_INTERVAL } from "./runs/retention.ts";
import { eachRun, statusOf } from "./runs/status.ts";
import { type Change, QUEUED, type Store, type StoredRun, StoreUnavailable } from "./store.ts";

export interface EngineOptions {
  readonly store: Store;
  readonly host: Host;
  /**
   * Under `serve` a run waits for a store that is full, locked or away. Under `run` it stops, and can be resumed; and an
   * interaction is also put to the person at the terminal.
   */
  readonly origin: StoredRun["origin"];
  /** Whether its runs come from a queue. Then detached subflows go there, and so does an interrupted run. */
  readonly isWorker?: boolean | undefined;
  /** This machine's Python files and plugins, in place of those that a stored run was loaded with. */
  readonly integrations?: string | undefined;
  /** The most runs at work. A pure run, and one that only waits, takes none. By default there is no bound. */
  readonly slots?: number | undefined;
  /** Hears whenever a slot falls free. */
  readonly onVacancy?: (() => void) | undefined;
  /** Interrupts every run at once. `stop` is the gentle way. */
  readonly cancellation?: Cancellation | undefined;
  /** Hears of every run that leaves this engine, subflows included. */
  readonly onEnd?: ((end: RunEnd) => void) | undefined;
}

export interface RunOrder extends Omit<RunInput, "caller">, Audience {
  /** By default a new one. */
  readonly id?: string;
  readonly deployment: Deployment;
}

export interface AcceptedRun {
  readonly id: string;
  /** Resolves once the run's end is on disk. Rejects only for a bug of ours, and may be left unheard. */
  readonly ended: Promise<RunEnd>;
}

const assignmentOf = (order: RunOrder, accepted?: Promise<void>): Assignment => ({
  id: order.id ?? newRunId(),
  startedAt: order.facts?.startedAt ?? Date.now(),
  deployment: order.deployment,
  input: order,
  audience: order,
  accepted,
});

export const notResumedUnasked = ({ id }: StoredRun): Failure =>
  new Failure("it has desktop steps", { hint: `\`wflow runs resume ${id}\` goes on with it` });

/** Runs workflows so that no crash loses one, and none repeats a finished step. */
export class Engine {
  readonly #store: Store;
  readonly #roster: Roster;
  readonly #keepDays = keepDays();
  #pruning: Promise<void> | undefined;
  #prunedAt = 0;

  constructor(options: EngineOptions) {
    const { host, origin, isWorker = false, onEnd } = options;
    const cancellation = new Cancellation(options.cancellation);
    const store = origin === "serve" ? patient(options.store, cancellation) : options.store;
    const slots = new Slots(options.slots ?? Infinity, options.onVacancy);
    const setting = { store, origin, isWorker, onEnd, slots, cancellation };
    this.#store = options.store;
    this.#roster = new Roster(setting, host, options.integrations);
  }

  /** Of the runs that have not ended here, how many hold a slot, wait for one, or need none just now. */
  get load(): { readonly working: number; readonly queued: number; readonly resting: number } {
    const { taken, waiting } = this.#roster.setting.slots;
    return { working: taken, queued: waiting, resting: Math.max(this.#roster.size - taken - waiting, 0) };
  }

  /**
   * `program` must have been loaded with the recording's options. The workflows that it calls are read through it.
   * `companions` were given the same `--var`, which its runs store, and may take one for a key.
   */
  deploy(program: Program, recording: Recording, companions: readonly Program[] = []): Deployment {
    const site = this.#roster.site();
    for (const companion of companions) site.world.learnKeys(companion);
    return deploy(program, { ...site, recording });
  }

  /** The workflow of a stored run, as it was. */
  restore(run: StoredRun): Promise<Deployment> {
    return this.#roster.restore(run);
  }

  /**
   * Stores new runs, and other changes with them, in one commit, and sets them going. Undefined when an expectation
   * does not hold. Then, and when it rejects with `StoreUnavailable`, no run has had any effect here.
   */
  async accept(
    orders: readonly RunOrder[],
    alongside?: (runIds: readonly string[]) => readonly Change[],
  ): Promise<AcceptedRun[] | undefined> {
    const { promise: accepted, resolve, reject } = Promise.withResolvers<void>();
    let isStored = false;
    try {
      const runs: AcceptedRun[] = [];
      const changes: Change[] = [];
      for (const order of orders) {
        const opening = this.#roster.open(assignmentOf(order, accepted));
        runs.push(opening.execution);
        for (const change of opening.changes) changes.push(change);
      }
      const committing = this.#store.commit(alongside ? [...alongside(runs.map(({ id }) => id)), ...changes] : changes);
      this.#pruneWhenDue();
      isStored = await committing;
      return isStored ? runs : undefined;
    } finally {
      if (isStored || orders.length === 0) resolve();
      else reject(new Failure("the run was not stored"));
    }
  }

  /** As `accept`, but the runs are left for workers to start. Gives their ids. */
  async enqueue(
    orders: readonly RunOrder[],
    alongside?: (runIds: readonly string[]) => readonly Change[],
  ): Promise<string[] | undefined> {
    const assignments = orders.map((order) => assignmentOf(order));
    const ids = assignments.map(({ id }) => id);
    const changes = [...(alongside?.(ids) ?? []), ...assignments.map((each) => this.#roster.queueing(each))];
    this.#pruneWhenDue();
    return (await this.#store.commit(changes)) ? ids : undefined;
  }

  /** Starts or resumes a run that no living process has. Undefined when another was quicker. */
  claim(run: StoredRun, audience: Audience): Promise<Execution | undefined> {
    return this.#roster.expect(this.#roster.takeUp(run, audience));
  }

  /** Takes up an interrupted, a queued or a failed run, from the text that it started with, and its unfinished subflows. */
  async resume(run: StoredRun, audience: Audience = {}): Promise<AcceptedRun> {
    const status = await statusOf(this.#store, run);
    if (status !== "interrupted" && status !== "failed" && run.owner !== QUEUED) {
      throw new Failure(`the run ${run.id} ${status === "running" ? "is still running" : `has ended as ${status}`}`, {
        hint: "only an interrupted or a failed run can be resumed",
      });
    }
    const execution = await this.#roster.takeUp(run, audience);
    if (execution) return execution;
    throw new Failure(`another process has just taken up the run ${run.id}`);
  }

  /**
   * Resumes, oldest first, the interrupted runs that an engine of this origin accepted. `isOurs` is asked about the
   * run that a trigger started, also on behalf of its subflows. Gives those that it left, each with the reason.
   */
  async resumeInterrupted(
    isOurs: (run: StoredRun) => boolean = () => true,
    audience: Audience = {},
  ): Promise<{ resumed: AcceptedRun[]; left: { run: StoredRun; reason: Failure }[] }> {
    this.#pruneWhenDue();
    const unfinished = await Array.fromAsync(eachRun(this.#store, { status: "running" }));
    const ids = new Set(unfinished.map(({ id }) => id));
    const resumed: AcceptedRun[] = [];
    const left: { run: StoredRun; reason: Failure }[] = [];
    const takeUp = async (run: StoredRun): Promise<void> => {
      try {
        if ((await statusOf(this.#store, run)) !== "interrupted" || !isOurs(await this.#rootOf(run))) return;
        if ((await this.restore(run)).usesDesktop) throw notResumedUnasked(run);
        const execution = await this.#roster.takeUp(run, audience);
        if (execution) resumed.push(execution);
      } catch (reason) {
        if (!(reason instanceof Failure)) throw reason;
        left.push({ run, reason });
      }
    };
    // An unfinished caller takes up its own subflows.
    const own = unfinished.filter(
      ({ origin, parent }) => origin === this.#roster.setting.origin && !ids.has(parent ?? ""),
    );
    await Promise.all(own.toReversed().map(takeUp));
    return { resumed, left };
  }

  /** Waits until every run has ended, detached ones included. */
  settle(): Promise<void> {
    return this.#roster.settle();
  }

  /** Lets the runs at work go on for at most `grace` milliseconds, then interrupts all that are left. */
  async stop(grace = 0): Promise<void> {
    const { slots, cancellation } = this.#roster.setting;
    const timeUp = Promise.withResolvers<void>();
    const callOff = startTimer(grace, timeUp.resolve);
    await Promise.race([slots.close(), timeUp.promise]);
    callOff();
    cancellation.cancel(new Cancelled("wflow is stopping"));
    await Promise.all([this.settle(), this.#pruning]);
  }

  async #rootOf(run: StoredRun): Promise<StoredRun> {
    const parent = run.parent === null ? undefined : await this.#store.run(run.parent);
    return parent ? this.#rootOf(parent) : run;
  }

  #pruneWhenDue(): void {
    if (Date.now() < this.#prunedAt + PRUNING_INTERVAL) return;
    this.#prunedAt = Date.now();
    this.#pruning = pruneWhenDue(this.#store, this.#keepDays).catch((error: unknown) => {
      // The runs themselves report it.
      if (!(error instanceof StoreUnavailable)) throw error;
    });
  }
}
