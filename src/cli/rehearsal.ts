import type { Host } from "../model/host.ts";
import type { RunOutcome } from "../model/outcome.ts";
import { Cancellation } from "../runtime/cancellation.ts";
import { Engine } from "../store/engine.ts";
import { Recording } from "../store/runs/bundle.ts";
import type { Store } from "../store/store.ts";
import { openWorkflow } from "./open-workflow.ts";
import { loadOptionsOf } from "./options.ts";
import { Launcher } from "./run/launcher.ts";
import { Storage, storedBy } from "./run/storage.ts";

/** SQLite cannot be loaded while a snapshot is built. */
const storeThatKeepsNothing = (): Store => ({
  owner: "rehearsal",
  lease: Infinity,
  hasQueue: false,
  isAlive: async () => false,
  risks: async () => [],
  commit: async () => true,
  flush: async () => {},
  get: async () => undefined,
  list: async () => [],
  run: async () => undefined,
  runs: async () => [],
  journal: async () => [],
  bundle: async () => undefined,
  prune: async () => 0,
  close: async () => {},
});

/** Goes through the motions of `wflow run`, so that the start-up snapshot holds their bytecode. */
export async function rehearseStoredRun(file: string, host: Host): Promise<RunOutcome> {
  const recording = new Recording(loadOptionsOf({}));
  const program = openWorkflow(file, recording.options, "run");
  const engine = new Engine({ store: storeThatKeepsNothing(), host, origin: "run" });
  const stored = storedBy(engine.deploy(program, recording), async (order) => {
    // An id of the run's own would leave random bytes in the snapshot, for every process to use again.
    const [run] = (await engine.accept([{ ...order, id: "rehearsal" }])) ?? [];
    if (!run) throw new Error("the rehearsal was not accepted");
    return run;
  });
  const cancellation = new Cancellation();
  const launcher = new Launcher(program, {}, host, cancellation, stored);
  const { outcome } = await launcher.launch({ payload: undefined });
  await launcher.subflows.settle();
  await engine.stop();
  // With nothing to store, the real one touches no file.
  await new Storage(cancellation)[Symbol.asyncDispose]();
  return outcome;
}
