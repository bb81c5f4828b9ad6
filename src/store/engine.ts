import type { Host } from "../model/host.ts";
import type { Program } from "../model/language.ts";
import { Cancellation, Cancelled, startTimer } from "../runtime/cancellation.ts";
import { effectKindsOf } from "../runtime/survey.ts";
import { Failure } from "../source/errors.ts";
import { Deployment } from "./engine/deployment.ts";
import { type Assignment, type Audience, Execution, type RunEnd, type Setting } from "./engine/execution.ts";
import { Slots } from "./engine/slots.ts";
import { storedMemory } from "./memory.ts";
import { type Recording, StoredFiles } from "./runs/bundle.ts";
import { unchanged } from "./runs/cancel.ts";
import { newRunId } from "./runs/id.ts";
import { Inbox } from "./runs/inbox.ts";
import { readJournal } from "./runs/journal.ts";
import { readInput, readOutcome, type RunInput, writeInput } from "./runs/outcome.ts";
import { Past } from "./runs/past.ts";
import { keepDays, pruneWhenDue, PRUNING_INTERVAL } from "./runs/retention.ts";
import { eachRun, statusOf } from "./runs/status.ts";
import { type Change, type Store, type StoredRun, StoreUnavailable } from "./store.ts";

export interface EngineOptions {
  readonly store: Store;
  readonly host: Host;
  /** Under `serve` a run waits for a store that is full or locked. Under `run` it stops, and can be resumed. */
  readonly origin: StoredRun["origin"];
  /** The most runs at work. A pure run, and one that only waits, takes none. By default there is no bound. */
  readonly slots?: number | undefined;
  /** Interrupts every run at once. `stop` is the gentle way. */
  readonly cancellation?: Cancellation | undefined;
  /** Hears of every run that leaves this engine. */
  readonly onEnd?: ((end: RunEnd) => void) | undefined;
}

export interface RunOrder extends RunInput, Audience {
  readonly deployment: Deployment;
}

export interface AcceptedRun {
  readonly id: string;
  /** Resolves once the run's end is on disk. Rejects only for a bug of ours, and may be left unheard. */
  readonly ended: Promise<RunEnd>;
}

/** Runs workflows so that no crash loses one, and none repeats a finished step. */
export class Engine {
  readonly #options: EngineOptions;
  readonly #host: Host;
  readonly #setting: Setting;
  readonly #inbox: Inbox;
  readonly #keepDays = keepDays();
  readonly #executions = new Map<string, Execution>();
  /** By bundle: a restart may resume thousands of runs of one workflow. */
  readonly #restored = new Map<string, Deployment>();
  #pruning: Promise<void> | undefined;
  #prunedAt = 0;

  constructor(options: EngineOptions) {
    const { store, host, origin, slots = Infinity, cancellation } = options;
    this.#options = options;
    this.#host = { ...host, memory: storedMemory(store) };
    this.#setting = {
      store,
      slots: new Slots(slots),
      cancellation: new Cancellation(cancellation),
      waitsForStore: origin === "serve",
    };
    this.#inbox = new Inbox(store, ({ runId }) => this.#executions.get(runId)?.cancel());
  }

  /** Of the runs that have not ended here, how many hold a slot, wait for one, or need none just now. */
  get load(): { readonly working: number; readonly queued: number; readonly resting: number } {
    const { taken, waiting } = this.#setting.slots;
    return { working: taken, queued: waiting, resting: Math.max(this.#executions.size - taken - waiting, 0) };
  }

  /** `program` must have been loaded with the recording's options. */
  deploy(program: Program, recording: Recording): Deployment {
    return new Deployment(this.#host, { program, recording });
  }

  /**
   * Stores new runs, and other changes with them, in one commit, and sets them going. Undefined when an expectation
   * does not hold. Then, and when it rejects with `StoreUnavailable`, no run has been stored or had any effect.
   */
  async accept(
    orders: readonly RunOrder[],
    alongside?: (runIds: readonly string[]) => readonly Change[],
  ): Promise<AcceptedRun[] | undefined> {
    const { origin } = this.#options;
    const { promise: accepted, ...acceptance } = Promise.withResolvers<void>();
    const changes: Change[] = [];
    const executions = orders.map((order) => {
      const { deployment, facts } = order;
      const { workflow } = deployment.program;
      const [id, startedAt] = [newRunId(), facts?.startedAt ?? Date.now()];
      const execution = this.#execute({ ...order, id, startedAt, accepted });
      if (!execution.hasEnded) deployment.learnSecrets(facts?.environment ?? workflow.environment);
      const { state, entries } = execution.opening();
      const input = writeInput(order, deployment.secrecy);
      const run = { id, workflow: workflow.id, parent: null, origin, startedAt, input, ...state };
      changes.push({ kind: "add-run", run, bundle: deployment.files.bundle }, ...entries);
      return execution;
    });
    const others = alongside?.(executions.map(({ id }) => id)) ?? [];
    return (await this.#open(executions, [...others, ...changes], acceptance)) ? executions : undefined;
  }

  /** Takes up an interrupted or a failed run, from the text that it started with. */
  async resume(run: StoredRun, audience: Audience = {}): Promise<AcceptedRun> {
    const { store } = this.#options;
    const { id, startedAt } = run;
    const status = await statusOf(store, run);
    if (status !== "interrupted" && status !== "failed") {
      throw new Failure(`the run ${id} ${status === "running" ? "is still running" : `has ended as ${status}`}`, {
        hint: "only an interrupted or a failed run can be resumed",
      });
    }
    const deployment = await this.restore(run);
    const past = new Past(await readJournal(store, id));
    const resumption = past.resume(readOutcome(run, deployment.files)?.errors ?? []);
    const { promise: accepted, ...acceptance } = Promise.withResolvers<void>();
    const input = readInput(run, deployment.readSecret);
    const execution = this.#execute({ ...input, ...audience, id, startedAt, deployment, past, accepted });
    const { state, entries } = execution.opening();
    const changes: Change[] = [
      unchanged(run),
      { kind: "update-run", id, state },
      { kind: "append", id, text: JSON.stringify([resumption]) },
    ];
    if (await this.#open([execution], [...changes, ...entries], acceptance)) return execution;
    throw new Failure(`another process has just taken up the run ${id}`);
  }

  /** The workflow of a stored run, as it was. */
  async restore({ bundle }: StoredRun): Promise<Deployment> {
    const files = this.#restored.get(bundle)?.files ?? (await StoredFiles.of(this.#options.store, bundle));
    return this.#restored.getOrInsertComputed(bundle, () => new Deployment(this.#host, files));
  }

  /**
   * Resumes, oldest first, the interrupted runs that an engine of this origin accepted and that `isOurs` picks. Gives
   * those that it left, each with the reason.
   */
  async resumeInterrupted(
    isOurs: (run: StoredRun) => boolean = () => true,
  ): Promise<{ resumed: AcceptedRun[]; left: { run: StoredRun; reason: Failure }[] }> {
    const { store, origin } = this.#options;
    const unfinished = await Array.fromAsync(eachRun(store, { status: "running" }));
    const resumed: AcceptedRun[] = [];
    const left: { run: StoredRun; reason: Failure }[] = [];
    const takeUp = async (run: StoredRun): Promise<void> => {
      try {
        if ((await statusOf(store, run)) !== "interrupted") return;
        if (effectKindsOf((await this.restore(run)).program).has("desktop"))
          throw new Failure("it has desktop steps", { hint: `\`wflow runs resume ${run.id}\` goes on with it` });
        resumed.push(await this.resume(run));
      } catch (reason) {
        if (!(reason instanceof Failure)) throw reason;
        left.push({ run, reason });
      }
    };
    const own = unfinished.filter((run) => run.origin === origin && isOurs(run));
    await Promise.all(own.toReversed().map(takeUp));
    return { resumed, left };
  }

  /** Lets the runs at work go on for at most `grace` milliseconds, then interrupts all that are left. */
  async stop(grace = 0): Promise<void> {
    const timeUp = Promise.withResolvers<void>();
    const callOff = startTimer(grace, timeUp.resolve);
    await Promise.race([this.#setting.slots.close(), timeUp.promise]);
    callOff();
    this.#setting.cancellation.cancel(new Cancelled("wflow is stopping"));
    await Promise.allSettled(Array.from(this.#executions.values(), ({ ended }) => ended));
    await Promise.all([this.#inbox.close(), this.#pruning]);
  }

  #execute(assignment: Assignment): Execution {
    const execution = new Execution(this.#setting, assignment);
    const { id, ended } = execution;
    this.#executions.set(id, execution);
    const leave = (end?: RunEnd): void => {
      this.#executions.delete(id);
      if (this.#executions.size === 0) void this.#inbox.close();
      if (end) this.#options.onEnd?.(end);
    };
    ended.then(leave, () => leave());
    if (!execution.hasEnded) this.#inbox.open();
    return execution;
  }

  /** Makes the commit on which some executions depend, and tells them how it went. */
  async #open(
    executions: readonly Execution[],
    changes: readonly Change[],
    acceptance: Omit<PromiseWithResolvers<void>, "promise">,
  ): Promise<boolean> {
    const refuse = (): void => {
      const reason = new Failure("the run was not stored");
      for (const execution of executions) execution.abandon(reason);
      if (executions.length > 0) acceptance.reject(reason);
    };
    const committing = this.#options.store.commit(changes);
    this.#pruneWhenDue();
    const isAccepted = await committing.catch((error: unknown) => {
      refuse();
      throw error;
    });
    if (isAccepted) acceptance.resolve();
    else refuse();
    return isAccepted;
  }

  #pruneWhenDue(): void {
    if (Date.now() < this.#prunedAt + PRUNING_INTERVAL) return;
    this.#prunedAt = Date.now();
    this.#pruning = pruneWhenDue(this.#options.store, this.#keepDays).catch((error: unknown) => {
      // The runs themselves report it.
      if (!(error instanceof StoreUnavailable)) throw error;
    });
  }
}
