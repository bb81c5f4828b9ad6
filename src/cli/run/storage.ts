import { createHost } from "../../host/host.ts";
import { callsOf } from "../../loader/callees.ts";
import type { Host } from "../../model/host.ts";
import type { Program } from "../../model/language.ts";
import type { RunOutcome } from "../../model/outcome.ts";
import type { Cancellation } from "../../runtime/cancellation.ts";
import type { Starter } from "../../runtime/prepare.ts";
import type { Subflows } from "../../runtime/subflows.ts";
import { Failure } from "../../source/errors.ts";
import { type AcceptedRun, Engine, type RunOrder } from "../../store/engine.ts";
import type { Deployment } from "../../store/engine/deployment.ts";
import type { Audience } from "../../store/engine/execution.ts";
import { storedMemory } from "../../store/memory.ts";
import { openStore } from "../../store/open.ts";
import type { Recording } from "../../store/runs/bundle.ts";
import { reachesOut } from "../../store/runs/needs.ts";
import { type Store, StoreUnavailable } from "../../store/store.ts";
import { isTerminal, paletteFor } from "../print/palette.ts";
import { tell } from "../streams.ts";

/** What a launcher uses in place of the bare runtime. */
export interface Stored {
  readonly subflows: Subflows;
  starter(listenerFor: Audience["listenerFor"]): Starter;
}

/** The host and the store of a command that runs workflows itself. The store is not touched until it is needed. */
export class Storage implements AsyncDisposable {
  readonly store: Store;
  readonly host: Host;
  readonly #cancellation: Cancellation;
  readonly #integrations: string | undefined;
  #engine: Engine | undefined;

  constructor(cancellation: Cancellation, store = openStore(), ownIntegrations?: string) {
    this.#integrations = ownIntegrations;
    this.store = store;
    this.host = { ...createHost(), memory: storedMemory(store) };
    this.#cancellation = cancellation;
  }

  get engine(): Engine {
    const { store, host } = this;
    const [cancellation, integrations] = [this.#cancellation, this.#integrations];
    return (this.#engine ??= new Engine({ store, host, origin: "run", cancellation, integrations }));
  }

  /** Undefined for a pure workflow, whose runs are not worth storing. */
  forNewRuns(program: Program, recording: Recording): Stored | undefined {
    if (!reachesOut(program) && callsOf(program).length === 0) return undefined;
    const deployment = this.engine.deploy(program, recording);
    if (deployment.isPure) return undefined;
    return storedBy(deployment, async (order) => {
      const [run] = (await this.engine.accept([order]).catch(suggestNoStore)) ?? [];
      if (!run) throw new Error("a new run's id was taken");
      return run;
    });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#engine?.stop();
    await this.host.close();
    await this.store.close();
  }
}

function suggestNoStore(error: unknown): never {
  if (!(error instanceof StoreUnavailable)) throw error;
  throw new Failure(error.message, { hint: `${error.hint ? `${error.hint}; ` : ""}--no-store runs without it` });
}

export const storedBy = (deployment: Deployment, begin: (order: RunOrder) => Promise<AcceptedRun>): Stored => ({
  subflows: deployment.subflows,
  starter:
    (listenerFor) =>
    async ({ payload, listener, printing, warn }) =>
      outcomeOf(await begin({ deployment, payload, listener, printing, warn, listenerFor })),
});

async function outcomeOf({ id, ended }: AcceptedRun): Promise<RunOutcome> {
  const { status, outcome } = await ended;
  const isResumable = status === "interrupted" || (status === "failed" && outcome.errors.some(({ ref }) => ref));
  if (isResumable && isTerminal("stderr")) tell(paletteFor("stderr").dim(`to go on with it: wflow runs resume ${id}`));
  return outcome;
}
