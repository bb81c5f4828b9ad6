import { sleep } from "../../host/sleep.ts";
import { andThen, type Awaitable, settle } from "../../model/awaitable.ts";
import type { RunOutcome } from "../../model/outcome.ts";
import { Cancellation, Cancelled } from "../../runtime/cancellation.ts";
import type { Listener } from "../../runtime/events.ts";
import { prepare } from "../../runtime/prepare.ts";
import type { Caller, RunOptions } from "../../runtime/run.ts";
import { steadyNow } from "../../runtime/stopwatch.ts";
import { Failure, messageOf } from "../../source/errors.ts";
import { withTransactions } from "../ledger.ts";
import { CANCELLED_BY_REQUEST } from "../runs/cancel.ts";
import { endedFromOutside, type RunInput, writeOutcome } from "../runs/outcome.ts";
import type { Past } from "../runs/past.ts";
import { toldOf } from "../runs/told.ts";
import { type Change, QUEUED, type RunState, type Store, type StoredRun } from "../store.ts";
import type { Deployment } from "./deployment.ts";
import { DurableEffects } from "./durable-effects.ts";
import { JournalWriter } from "./journal-writer.ts";
import { Seat, type Slots } from "./slots.ts";

/** Who watches a run in this process. None of it is stored. */
export interface Audience extends Pick<RunOptions, "listener" | "printing" | "warn"> {
  /** The listener of each subflow and error handler. */
  readonly listenerFor?: ((caller: Caller) => Listener | undefined) | undefined;
}

export interface RunEnd {
  readonly id: string;
  readonly workflow: string;
  /** The kind of trigger that started it, or its caller. */
  readonly trigger: string;
  /** An `interrupted` run has not ended: this process let go of it, and its outcome only says why. */
  readonly status: RunOutcome["status"] | "interrupted";
  readonly outcome: RunOutcome;
  /** Whether it is a subflow or an error handler that its caller waits for. */
  readonly isWaitedFor?: boolean;
  /** Since this process took it up. */
  readonly milliseconds: number;
}

/** What the executions of one engine share. */
export interface Setting {
  readonly store: Store;
  readonly origin: StoredRun["origin"];
  /** Whether runs come from a queue. Then detached subflows go there, and so does an interrupted run. */
  readonly isWorker: boolean;
  readonly slots: Slots;
  /** Stopping this interrupts them all. */
  readonly cancellation: Cancellation;
  readonly onEnd: ((end: RunEnd) => void) | undefined;
}

export interface Assignment {
  readonly id: string;
  readonly startedAt: number;
  readonly deployment: Deployment;
  readonly input: RunInput;
  readonly audience: Audience;
  readonly past?: Past | undefined;
  /** The run that waits for this one, and the scope in which it does. */
  readonly waiter?: { readonly execution: Execution; readonly cancellation: Cancellation | undefined } | undefined;
  /** For a new run: resolves once it is stored. Until then it may compute, but touches nothing. */
  readonly accepted?: Promise<void> | undefined;
}

/** One run while this process has it. */
export class Execution {
  readonly id: string;
  readonly past: Past | undefined;
  readonly audience: Audience;
  readonly journal: JournalWriter;
  readonly seat: Seat;
  readonly #setting: Setting;
  readonly #assignment: Assignment;
  readonly #cancellation: Cancellation;
  readonly #ending = Promise.withResolvers<RunEnd>();
  readonly #takenUpAt = steadyNow();
  #state: RunState;
  #outcome: RunOutcome | undefined;
  #stop: "cancelled" | "abandoned" | undefined;
  #isOpen: boolean;
  #deadline = Infinity;
  /** When the last commit that found the run to be ours was asked for. */
  #confirmedAt = 0;

  constructor(setting: Setting, assignment: Assignment) {
    const { id, past, waiter, accepted } = assignment;
    this.id = id;
    this.past = past;
    this.audience = assignment.audience;
    this.#assignment = assignment;
    this.#setting = setting;
    this.#cancellation = new Cancellation(waiter?.cancellation ?? setting.cancellation);
    this.#state = { status: "running", owner: setting.store.owner, endedAt: null, outcome: null };
    this.#isOpen = accepted === undefined;
    accepted?.catch(() => this.abandon({ message: "the run was not stored" }));
    this.journal = new JournalWriter(id, accepted, (changes) => this.#commit(changes));
    this.seat = new Seat(setting.slots, this.#cancellation);
  }

  /** Resolves once the run's end is on disk. Rejects only if the run was never stored, or for a bug of ours. */
  get ended(): Promise<RunEnd> {
    return this.#ending.promise;
  }

  /** Set as soon as the run has ended, before that is on disk. */
  get outcome(): RunOutcome | undefined {
    return this.#state.status === "running" ? undefined : this.#outcome;
  }

  /** Put this in a commit to have it refused once another process has the run. */
  get stillOurs(): Change {
    return { kind: "expect-run", id: this.id, status: "running", owner: this.#setting.store.owner };
  }

  get isInterrupted(): boolean {
    if (this.#stop) return this.#stop === "abandoned";
    return this.#assignment.waiter?.execution.isInterrupted ?? this.#setting.cancellation.reason !== undefined;
  }

  /** When the run will next have something to do, if it could as well leave this process until then. */
  get dispensableUntil(): number | undefined {
    const isNeeded = this.#deadline < Infinity || this.#stop || this.#assignment.deployment.usesDesktop;
    return isNeeded ? undefined : this.seat.asleepUntil;
  }

  /** Starts the run if it has a slot or needs none, so a pure one has ended by the time this returns. */
  begin(): void {
    const turn = this.#assignment.deployment.isPure ? undefined : this.seat.take();
    this.#ending.resolve(
      settle(
        () => andThen(turn, () => this.#start()),
        (outcome) => andThen(this.#withTransactions(outcome), (told) => this.#end(told)),
        (bug) => this.#endInBug(bug),
      ),
    );
  }

  /** What the commit that stores a new run must hold: how it stands by now, and its journal so far. */
  opening(): { readonly state: RunState; readonly changes: readonly Change[] } {
    this.#isOpen = true;
    return { state: this.#state, changes: this.journal.take() };
  }

  /** Settles once an effect may start: all that led to it is on disk, and no other process can have the run yet. */
  async clearance(signal: AbortSignal): Promise<void> {
    await this.journal.written;
    // A run that is resumed too late gets this far before its timer can stop it.
    if (this.#isOverdue) await sleep(Infinity, signal);
    // This process may have been paused since it last wrote.
    while (Date.now() - this.#confirmedAt > this.#setting.store.lease / 2) await this.confirm();
  }

  /** Asks the store whether the run is still ours, and stops it if it is not. */
  confirm(): Promise<void> {
    return this.journal.attach([this.stillOurs]);
  }

  cancel(): void {
    this.#stop ??= "cancelled";
    this.#cancellation.cancel(new Cancelled(CANCELLED_BY_REQUEST));
  }

  /** Stops the run without ending it. */
  abandon({ message, hint }: { readonly message: string; readonly hint?: string | undefined }): void {
    this.#stop ??= "abandoned";
    this.#cancellation.cancel(new Cancelled(message, { hint }));
  }

  get #isOverdue(): boolean {
    const caller = this.#assignment.waiter?.execution;
    return Date.now() > this.#deadline || (caller !== undefined && caller.#isOverdue);
  }

  /** A time limit runs on through a crash. But a person who resumes a run wants it to go on, and so gives it a new one. */
  #keepTime(limit: number): number {
    const earlier = this.#setting.origin === "serve" ? this.past?.deadline : undefined;
    this.#deadline = earlier ?? Date.now() + limit;
    if (earlier === undefined) this.journal.add({ type: "deadline", until: this.#deadline });
    return this.#deadline;
  }

  #start(): Awaitable<RunOutcome> {
    const { id, startedAt, deployment, input } = this.#assignment;
    const { payload, facts, timeout, caller, followUp } = input;
    const { listener, printing, warn } = this.audience;
    const errand = followUp && deployment.program.language.followUpOf?.(deployment.program, followUp);
    const limit = timeout ?? (errand ?? deployment.program).workflow.timeout;
    const effects = new DurableEffects(deployment, this);
    return (errand ? prepare(errand) : deployment.start)({
      payload,
      timeout,
      deadline: limit ? this.#keepTime(limit) : undefined,
      printing,
      warn,
      facts: Object.assign({}, facts, { id, startedAt }),
      caller: caller && { ...caller, callee: deployment.program.workflow, outer: undefined },
      effects,
      subflows: deployment.subflows,
      cancellation: this.#cancellation,
      listener: (event, runId) => {
        const told = toldOf(event, effects.lastAnswered);
        if (told && !this.past?.hasTold(told) && !this.isInterrupted) this.journal.add(told);
        listener?.(event, runId);
      },
    });
  }

  #withTransactions(outcome: RunOutcome): Awaitable<RunOutcome> {
    if (outcome.errors.length === 0 || !this.#assignment.deployment.usesChains) return outcome;
    return withTransactions(this.#setting.store, this.id, outcome).catch(() => outcome);
  }

  async #end(outcome: RunOutcome, isInterrupted = this.isInterrupted && outcome.errors.length > 0): Promise<RunEnd> {
    const { id, deployment, accepted, input, waiter } = this.#assignment;
    const heir = this.#setting.isWorker && !waiter ? QUEUED : null;
    this.#outcome = outcome;
    this.#state = isInterrupted
      ? { status: "running", owner: heir, endedAt: null, outcome: null }
      : { status: outcome.status, owner: null, endedAt: Date.now(), outcome: writeOutcome(outcome) };
    this.#cancellation.close();
    let status: RunEnd["status"] = isInterrupted ? "interrupted" : outcome.status;
    try {
      await (this.#isOpen ? this.journal.attach([{ kind: "update-run", id, state: this.#state }]) : accepted);
    } catch (error) {
      await accepted;
      if (!(error instanceof Failure)) throw error;
      status = "interrupted";
      outcome = endedFromOutside("cancelled", error.message, error.hint);
    } finally {
      this.seat.leave();
    }
    return {
      id,
      workflow: deployment.program.workflow.id,
      trigger: input.facts?.trigger ?? "manual",
      status,
      outcome,
      isWaitedFor: waiter !== undefined,
      milliseconds: steadyNow() - this.#takenUpAt,
    };
  }

  /** The run is stored as failed, so that no restart meets the same bug again unasked. */
  async #endInBug(bug: unknown): Promise<never> {
    const message = this.#assignment.deployment.world.masker.text(`internal error: ${messageOf(bug)}`);
    this.#cancellation.cancel(new Cancelled(message));
    await this.#end(endedFromOutside("failed", message), false);
    throw bug;
  }

  /** A run whose journal cannot be written goes no further, as what it went on to do would be done again. */
  async #commit(changes: readonly Change[]): Promise<void> {
    const askedAt = Date.now();
    try {
      if (!(await this.#setting.store.commit([this.stillOurs, ...changes])))
        throw new Failure("another process has taken over the run");
      this.#confirmedAt = askedAt;
    } catch (error) {
      this.abandon(error instanceof Failure ? error : { message: messageOf(error) });
      throw error;
    }
  }
}
