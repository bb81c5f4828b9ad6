import { createHost } from "../../host/host.ts";
import type { Host } from "../../model/host.ts";
import type { RunOutcome } from "../../model/outcome.ts";
import type { Cancellation } from "../../runtime/cancellation.ts";
import type { RunOptions } from "../../runtime/run.ts";
import { Failure } from "../../source/errors.ts";
import { type AcceptedRun, Engine } from "../../store/engine.ts";
import type { Deployment } from "../../store/engine/deployment.ts";
import { storedMemory } from "../../store/memory.ts";
import { openStore } from "../../store/open.ts";
import { type Store, StoreUnavailable } from "../../store/store.ts";
import { isTerminal, paletteFor } from "../print/palette.ts";
import { tell } from "../streams.ts";

/** Starts one run through the engine, in place of the bare runtime. */
export type StoredStarter = (options: Pick<RunOptions, "payload" | "listener" | "printing">) => Promise<RunOutcome>;

/** The host and the store of a command that runs workflows itself. The store is not touched until it is needed. */
export class Storage implements AsyncDisposable {
  readonly store: Store = openStore();
  readonly host: Host = { ...createHost(), memory: storedMemory(this.store) };
  readonly #cancellation: Cancellation;
  #engine: Engine | undefined;

  constructor(cancellation: Cancellation) {
    this.#cancellation = cancellation;
  }

  get engine(): Engine {
    const { store, host } = this;
    return (this.#engine ??= new Engine({ store, host, origin: "run", cancellation: this.#cancellation }));
  }

  starterOf(deployment: Deployment): StoredStarter {
    return async ({ payload, listener, printing }) => {
      const order = { deployment, payload, listener, printing };
      const [run] = (await this.engine.accept([order]).catch(suggestNoStore)) ?? [];
      if (!run) throw new Error("a new run's id was taken");
      return outcomeOf(run);
    };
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

export async function outcomeOf({ id, ended }: AcceptedRun): Promise<RunOutcome> {
  const { status, outcome } = await ended;
  const isResumable = status === "interrupted" || (status === "failed" && outcome.errors.some(({ ref }) => ref));
  if (isResumable && isTerminal("stderr")) tell(paletteFor("stderr").dim(`to go on with it: wflow runs resume ${id}`));
  return outcome;
}
