import { sleep } from "../../host/sleep.ts";
import { andThen, settle } from "../../model/awaitable.ts";
import type { Printing } from "../../model/host/shell.ts";
import type { RunOutcome } from "../../model/outcome.ts";
import { Cancellation, Cancelled } from "../../runtime/cancellation.ts";
import type { Listener } from "../../runtime/events.ts";
import { Failure, messageOf } from "../../source/errors.ts";
import { CANCELLED_BY_REQUEST } from "../runs/cancel.ts";
import { endedFromOutside, type RunInput, writeOutcome } from "../runs/outcome.ts";
import type { Past } from "../runs/past.ts";
import { toldOf } from "../runs/told.ts";
import { type Change, type RunState, type Store, StoreUnavailable } from "../store.ts";
import type { Deployment } from "./deployment.ts";
import { DurableEffects } from "./durable-effects.ts";
import { JournalWriter } from "./journal-writer.ts";
import { Seat, type Slots } from "./slots.ts";

const PAUSE_WHILE_UNAVAILABLE = 1000;

/** Who watches a run in this process. None of it is stored. */
export interface Audience {
  readonly listener?: Listener | undefined;
  readonly printing?: Printing | undefined;
}

export interface RunEnd {
  readonly id: string;
  readonly workflow: string;
  /** An `interrupted` run has not ended: this process let go of it, and its outcome only says why. */
  readonly status: RunOutcome["status"] | "interrupted";
  readonly outcome: RunOutcome;
  /** Since this process took it up. */
  readonly milliseconds: number;
}

/** What the executions of one engine share. */
export interface Setting {
  readonly store: Store;
  readonly slots: Slots;
  /** Stopping this interrupts them all. */
  readonly cancellation: Cancellation;
  readonly waitsForStore: boolean;
}

export interface Assignment extends RunInput, Audience {
  readonly id: string;
  readonly startedAt: number;
  readonly deployment: Deployment;
  readonly past?: Past | undefined;
  /** Resolves once the store has the run as ours. Until then it may compute, but touches nothing. */
  readonly accepted: Promise<void>;
}

/** One run while this process has it. */
export class Execution {
  readonly id: string;
  /** Resolves once the run's end is on disk. Rejects only if the run was never accepted, or for a bug of ours. */
  readonly ended: Promise<RunEnd>;
  readonly #setting: Setting;
  readonly #assignment: Assignment;
  readonly #cancellation: Cancellation;
  readonly #journal: JournalWriter;
  readonly #seat: Seat;
  readonly #takenUpAt = performance.now();
  #state: RunState;
  #isCancelled = false;
  #hasOpened = false;

  /** Starts the run if it has a slot or needs none, so a pure one has ended by the time this returns. */
  constructor(setting: Setting, assignment: Assignment) {
    this.id = assignment.id;
    this.#setting = setting;
    this.#assignment = assignment;
    this.#cancellation = new Cancellation(setting.cancellation);
    this.#journal = new JournalWriter(this.id, assignment.accepted, (changes) => this.#commit(changes));
    this.#seat = new Seat(setting.slots, this.#cancellation);
    this.#state = { status: "running", owner: setting.store.owner, endedAt: null, outcome: null };
    const turn = assignment.deployment.isPure ? undefined : this.#seat.take();
    this.ended = Promise.resolve(
      settle(
        () => andThen(turn, () => this.#start()),
        (outcome) => this.#end(outcome),
        (bug) => this.#endInBug(bug),
      ),
    );
  }

  /** What the commit that accepts the run must hold: how it stands by now, and its journal so far. */
  opening(): { readonly state: RunState; readonly entries: readonly Change[] } {
    this.#hasOpened = true;
    return { state: this.#state, entries: this.#journal.take() };
  }

  get hasEnded(): boolean {
    return this.#state.owner === null;
  }

  cancel(): void {
    this.#isCancelled = true;
    this.#cancellation.cancel(new Cancelled(CANCELLED_BY_REQUEST));
  }

  /** Stops the run without ending it. */
  abandon(reason: Failure): void {
    this.#cancellation.cancel(new Cancelled(reason.message, reason));
  }

  #start(): ReturnType<Deployment["start"]> {
    const { id, startedAt, deployment, payload, facts, timeout, past, listener, printing } = this.#assignment;
    return deployment.start({
      payload,
      timeout,
      printing,
      facts: { ...facts, id, startedAt },
      effects: new DurableEffects(deployment, this.#journal, this.#seat, past),
      cancellation: this.#cancellation,
      listener: (event, runId) => {
        const told = toldOf(event);
        if (told && !past?.hasTold(told) && !this.#isInterrupted) this.#journal.add(told);
        listener?.(event, runId);
      },
    });
  }

  get #isInterrupted(): boolean {
    return this.#cancellation.reason !== undefined && !this.#isCancelled;
  }

  async #end(outcome: RunOutcome): Promise<RunEnd> {
    const { id, deployment, accepted } = this.#assignment;
    const isInterrupted = this.#isInterrupted && outcome.status === "cancelled";
    this.#state = isInterrupted
      ? { status: "running", owner: null, endedAt: null, outcome: null }
      : { status: outcome.status, owner: null, endedAt: Date.now(), outcome: writeOutcome(outcome) };
    this.#cancellation.close();
    let end: Pick<RunEnd, "status" | "outcome"> = { status: isInterrupted ? "interrupted" : outcome.status, outcome };
    try {
      await (this.#hasOpened ? this.#journal.end({ kind: "update-run", id, state: this.#state }) : accepted);
    } catch (error) {
      await accepted;
      if (!(error instanceof Failure)) throw error;
      end = { status: "interrupted", outcome: endedFromOutside("cancelled", error.message, error.hint) };
    } finally {
      this.#seat.leave();
    }
    return { id, workflow: deployment.program.workflow.id, ...end, milliseconds: performance.now() - this.#takenUpAt };
  }

  /** The run is stored as failed, so that no restart meets the same bug again unasked. */
  async #endInBug(bug: unknown): Promise<never> {
    const message = this.#assignment.deployment.effects.masker.text(`internal error: ${messageOf(bug)}`);
    this.abandon(new Failure(message));
    await this.#end(endedFromOutside("failed", message));
    throw bug;
  }

  /** A run whose journal cannot be written stops, as what it went on to do would be done again. */
  async #commit(changes: readonly Change[]): Promise<void> {
    const { store, waitsForStore, cancellation } = this.#setting;
    const stillOurs: Change = { kind: "expect-run", id: this.id, status: "running", owner: store.owner };
    try {
      if (!(await store.commit([stillOurs, ...changes]))) throw new Failure("another process has taken over the run");
    } catch (error) {
      if (error instanceof StoreUnavailable && waitsForStore && !cancellation.reason) {
        await sleep(PAUSE_WHILE_UNAVAILABLE, cancellation.signal).catch(() => {});
        return this.#commit(changes);
      }
      this.abandon(error instanceof Failure ? error : new Failure(messageOf(error)));
      throw error;
    }
  }
}
