import type { LoadOptions } from "../loader/dialect.ts";
import { loadFile } from "../loader/load.ts";
import type { Host } from "../model/host.ts";
import { Engine } from "./engine.ts";
import { Recording } from "./runs/bundle.ts";
import type { Store } from "./store.ts";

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

/** Goes through the motions of a stored run, so that the start-up snapshot holds their bytecode. */
export async function rehearseStoredRun(file: string, options: LoadOptions, host: Host): Promise<void> {
  const recording = new Recording(options);
  const { program } = loadFile(file, recording.options);
  if (!program) throw new Error(`the sample ${file} no longer loads`);
  const engine = new Engine({ store: storeThatKeepsNothing(), host, origin: "run" });
  // An id of the run's own would leave random bytes in the snapshot, for every process to use again.
  const [run] = (await engine.accept([{ id: "rehearsal", deployment: engine.deploy(program, recording) }])) ?? [];
  await run?.ended;
  await engine.stop();
}
