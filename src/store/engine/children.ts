import { sleep } from "../../host/sleep.ts";
import type { Awaitable } from "../../model/awaitable.ts";
import type { RunOutcome } from "../../model/outcome.ts";
import type { ChildOptions } from "../../runtime/subflows.ts";
import { Failure } from "../../source/errors.ts";
import { StoredFiles } from "../runs/bundle.ts";
import { POLL_INTERVAL } from "../runs/inbox.ts";
import { endedFromOutside, readOutcome, writeOutcome } from "../runs/outcome.ts";
import type { PastChild } from "../runs/past.ts";
import { statusOf } from "../runs/status.ts";
import type { Change } from "../store.ts";
import type { Deployment } from "./deployment.ts";
import type { Assignment, Audience, Execution, RunEnd } from "./execution.ts";
import type { Roster } from "./roster.ts";

type ChildEnd = Pick<RunEnd, "status" | "outcome">;

/** All that a caller is told of a detached run that is in other hands. */
const LEFT_ALONE: ChildEnd = { status: "skipped", outcome: { status: "skipped", result: null, errors: [] } };

/** Runs a subflow or an error handler as a stored run of its own. A resumed caller finds the one that it had started. */
export function launchChild(roster: Roster, deployment: Deployment, options: ChildOptions): Awaitable<RunOutcome> {
  const call = new Call(roster, deployment, options);
  const past = call.parent.past?.child(call.id);
  const heard = past?.end && readOutcome(past.end, deployment.files);
  if (heard) return heard;
  if (options.caller.kind === "detached" && roster.setting.isWorker) {
    if (!past) call.enqueue();
    return LEFT_ALONE.outcome;
  }
  if (past) return call.follow(roster.expect(call.rejoin(past)));
  const child = call.start();
  // Its end is in the caller's next commit, and the caller does nothing more before that.
  return child.outcome ? call.hear({ status: child.outcome.status, outcome: child.outcome }) : call.follow(child.ended);
}

class Call {
  readonly id: string;
  readonly parent: Execution;
  readonly #roster: Roster;
  readonly #deployment: Deployment;
  readonly #options: ChildOptions;
  readonly #isDetached: boolean;
  readonly #audience: Audience;
  readonly #waiter: Assignment["waiter"];

  constructor(roster: Roster, deployment: Deployment, options: ChildOptions) {
    const { caller, facts, cancellation } = options;
    this.id = String(facts?.id);
    this.parent = roster.named(caller.runId);
    this.#roster = roster;
    this.#deployment = deployment;
    this.#options = options;
    this.#isDetached = caller.kind === "detached";
    const { printing, warn, listenerFor } = this.parent.audience;
    this.#waiter = this.#isDetached ? undefined : { execution: this.parent, cancellation };
    this.#audience = { printing, warn, listenerFor, listener: listenerFor?.(caller) };
  }

  /** The child is stored by its caller's commit, so neither is ever on disk without the other. */
  start(): Execution {
    const { promise: accepted, resolve } = Promise.withResolvers<void>();
    const opening = this.#roster.open({ ...this.#assignment(), waiter: this.#waiter, accepted });
    resolve(this.#store(opening.changes));
    return opening.execution;
  }

  /** It may outlive its caller, so it gets a ticket of its own. */
  enqueue(): void {
    void this.#store([this.#roster.queueing(this.#assignment())]);
  }

  async rejoin({ isRetried }: PastChild): Promise<ChildEnd> {
    const { store } = this.#roster.setting;
    for (;;) {
      const run = await store.run(this.id);
      // It has been pruned.
      if (!run) return this.#isDetached ? LEFT_ALONE : this.start().ended;
      const status = this.#roster.hasLetGo(run) ? "interrupted" : await statusOf(store, run);
      if (this.#isDetached && status !== "interrupted") return LEFT_ALONE;
      // A cancelled child whose end the caller did not note was stopped by the caller itself.
      if (status === "interrupted" || status === "cancelled" || (status === "failed" && isRetried)) {
        const execution = await this.#roster.takeUp(run, this.#audience, this.#waiter);
        if (execution) return execution.ended;
      } else if (status === "running") {
        await sleep(POLL_INTERVAL, (this.#options.cancellation ?? this.#roster.setting.cancellation).signal);
      } else {
        const outcome = readOutcome(run, await StoredFiles.of(store, run.bundle));
        if (outcome) return { status, outcome };
      }
    }
  }

  follow(ending: Promise<ChildEnd>): Promise<RunOutcome> {
    const heard = ending.catch(asInterruption).then((end) => this.hear(end));
    return this.#isDetached ? heard : this.parent.seat.rest(heard);
  }

  hear({ status, outcome }: ChildEnd): RunOutcome {
    if (this.#isDetached) return outcome;
    const wasStopped = this.#options.cancellation?.reason !== undefined;
    if (status === "succeeded" || (status !== "interrupted" && !wasStopped))
      this.parent.journal.add({ type: "child-ended", id: this.id, status, outcome: writeOutcome(outcome) });
    // The child has not failed, so its caller must not go on as if it had.
    else if (!wasStopped) this.parent.abandon(outcome.errors[0] ?? { message: "its subflow was interrupted" });
    return outcome;
  }

  #assignment(): Assignment {
    const { payload, timeout, caller, facts: { id: _id, ...facts } = {} } = this.#options;
    const input = { payload, timeout, facts, caller };
    return { id: this.id, startedAt: Date.now(), deployment: this.#deployment, input, audience: this.#audience };
  }

  #store(changes: readonly Change[]): Promise<void> {
    const { address, kind } = this.#options.caller;
    this.parent.journal.add({ type: "child-started", address, id: this.id, kind });
    return this.parent.journal.attach(changes);
  }
}

function asInterruption(error: unknown): ChildEnd {
  if (!(error instanceof Failure)) throw error;
  return { status: "interrupted", outcome: endedFromOutside("cancelled", error.message, error.hint) };
}
