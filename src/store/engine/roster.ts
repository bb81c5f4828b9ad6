import type { Host } from "../../model/host.ts";
import { storedLedger } from "../ledger.ts";
import { storedMemory } from "../memory.ts";
import { StoredFiles } from "../runs/bundle.ts";
import { Inbox } from "../runs/inbox.ts";
import { readJournal } from "../runs/journal.ts";
import { readInput, readOutcome, writeInput } from "../runs/outcome.ts";
import { Past } from "../runs/past.ts";
import { unchanged } from "../runs/status.ts";
import { type Change, QUEUED, type RunState, type StoredRun } from "../store.ts";
import { launchChild } from "./children.ts";
import { deploy, type Deployment, type Site } from "./deployment.ts";
import { type Assignment, type Audience, Execution, type RunEnd, type Setting } from "./execution.ts";
import { Questions } from "./questions.ts";
import { World } from "./world.ts";

/** A run that has started, and the changes that will make it a stored one. */
export interface Opening {
  readonly execution: Execution;
  readonly changes: readonly Change[];
}

/** The runs that this process has, and the two ways in which one joins them. */
export class Roster {
  readonly setting: Setting;
  readonly #host: Host;
  readonly #integrations: string | undefined;
  readonly #inbox: Inbox;
  readonly #executions = new Map<string, Execution>();
  readonly #arriving = new Set<Promise<unknown>>();
  /** By bundle: a restart may resume thousands of runs of one workflow. */
  readonly #restored = new Map<string, Deployment>();
  /** The runs whose end is not on disk yet. */
  #unsettled = 0;
  #allSettled: PromiseWithResolvers<void> | undefined;

  constructor(setting: Setting, host: Host, integrations: string | undefined) {
    const { store, origin } = setting;
    const questions = new Questions(store, origin === "run" ? host.interactions : undefined);
    this.setting = setting;
    this.#integrations = integrations;
    this.#host = {
      ...host,
      memory: storedMemory(store),
      ledger: storedLedger(store, (id) => this.#fenceOf(id)),
      interactions: { ask: (question, signal) => questions.ask(this.named(question.runId), question, signal) },
    };
    this.#inbox = new Inbox(store, (notice) =>
      notice.kind === "answer"
        ? questions.answer(notice.key, notice.answer)
        : this.#executions.get(notice.runId)?.cancel(),
    );
  }

  get size(): number {
    return this.#executions.size;
  }

  /** Whether the store names this process as the owner of a run that has left it, as after losing its last commits. */
  hasLetGo({ id, owner }: StoredRun): boolean {
    return owner === this.setting.store.owner && !this.#executions.has(id);
  }

  named(id: string): Execution {
    const execution = this.#executions.get(id);
    if (!execution) throw new Error(`the run ${id} is not in this process`);
    return execution;
  }

  /** A place to deploy a workflow, with secrets of its own. */
  site(): Omit<Site, "recording"> {
    const { cancellation } = this.setting;
    return { world: new World(this.#host), cancellation, launchChild: (...call) => launchChild(this, ...call) };
  }

  /** The workflow of a stored run, as it was. */
  async restore({ bundle }: StoredRun): Promise<Deployment> {
    const known = this.#restored.get(bundle);
    if (known) return known;
    const files = await StoredFiles.of(this.setting.store, bundle);
    return this.#restored.getOrInsertComputed(bundle, () => {
      const site = this.site();
      const { program, recording } = files.load(site.world.readSecret, this.#integrations);
      return deploy(program, { ...site, recording });
    });
  }

  /** Starts a new run. The caller commits its changes, and settles `assignment.accepted` by how that went. */
  open(assignment: Assignment): Opening {
    const execution = this.#begin(assignment);
    const { state, changes } = execution.opening();
    return { execution, changes: [this.#adding(assignment, state), ...changes] };
  }

  /** The change that stores a new run for a worker to start. */
  queueing(assignment: Assignment): Change {
    return this.#adding(assignment, { status: "running", owner: QUEUED, endedAt: null, outcome: null });
  }

  /** Claims a stored run, and replays it. Undefined when it is no longer as it was read. */
  async takeUp(run: StoredRun, audience: Audience, waiter?: Assignment["waiter"]): Promise<Execution | undefined> {
    const { store } = this.setting;
    const { id, startedAt } = run;
    const deployment = await this.restore(run);
    const entries = await readJournal(store, id);
    const past = run.owner === QUEUED && entries.length === 0 ? undefined : new Past(entries);
    const resumption = past?.resume(readOutcome(run, deployment.files));
    const noting: Change[] = resumption ? [{ kind: "append", id, text: `${JSON.stringify(resumption)}\n` }] : [];
    const input = readInput(run, deployment.world.readSecret);
    const isClaimed = await store.commit([
      unchanged(run),
      { kind: "update-run", id, state: { status: "running", owner: store.owner, endedAt: null, outcome: null } },
      ...noting,
    ]);
    return isClaimed ? this.#begin({ id, startedAt, deployment, input, audience, waiter, past }) : undefined;
  }

  /** Has `settle` wait for a run that is still on its way here. */
  expect<T>(arrival: Promise<T>): Promise<T> {
    this.#arriving.add(arrival);
    return arrival.finally(() => this.#arriving.delete(arrival));
  }

  /** Waits until no run is left, those that others start meanwhile included. */
  async settle(): Promise<void> {
    while (this.#unsettled + this.#arriving.size > 0) {
      await Promise.allSettled(this.#arriving);
      if (this.#unsettled > 0) await (this.#allSettled ??= Promise.withResolvers()).promise;
    }
    await this.#inbox.close();
  }

  /** A payment may be kept under an earlier run, whose idempotency key it shares. */
  #fenceOf(id: string): Change[] {
    const execution = this.#executions.get(id);
    return execution && !execution.outcome ? [execution.stillOurs] : [];
  }

  #adding({ id, startedAt, deployment, input: given }: Assignment, state: RunState): Change {
    const { program, world, files } = deployment;
    const { status, owner, endedAt, outcome } = state;
    if (status === "running") world.learnSecrets(program, given.facts?.environment);
    world.learnKeys(program, given.payload);
    const { origin } = this.setting;
    const workflow = program.workflow.id;
    const parent = given.caller?.runId ?? null;
    const input = writeInput(given, world);
    const run = { id, workflow, parent, origin, startedAt, input, status, owner, endedAt, outcome };
    return { kind: "add-run", run, bundle: files.bundle };
  }

  #begin(assignment: Assignment): Execution {
    const execution = new Execution(this.setting, assignment);
    this.#executions.set(execution.id, execution);
    this.#unsettled++;
    execution.ended.then(
      (end) => this.#leave(execution, end),
      () => this.#leave(execution),
    );
    execution.begin();
    // A map's discarded tables keep what they held from the cheap collections, so a run stays no longer than it must.
    if (execution.outcome) this.#executions.delete(execution.id);
    else this.#inbox.open();
    return execution;
  }

  #leave(execution: Execution, end?: RunEnd): void {
    if (this.#executions.get(execution.id) === execution) this.#executions.delete(execution.id);
    if (--this.#unsettled === 0) {
      void this.#inbox.close();
      this.#allSettled?.resolve();
      this.#allSettled = undefined;
    }
    if (end) this.setting.onEnd?.(end);
  }
}
