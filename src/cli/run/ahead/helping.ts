import { on } from "node:events";
import { createHost } from "../../../host/host.ts";
import { loadFile } from "../../../loader/load.ts";
import { Cancellation } from "../../../runtime/cancellation.ts";
import { Failure } from "../../../source/errors.ts";
import { diskFiles } from "../../../source/files.ts";
import { Source } from "../../../source/source.ts";
import { setMaxValueBytes } from "../../../value/size.ts";
import { loadOptionsOf } from "../../options.ts";
import type { RunFlags } from "../flags.ts";
import { Launcher } from "../launcher.ts";
import { SteadyHeap } from "../steady-heap.ts";
import { runAhead } from "./run-ahead.ts";

/** All that a helper needs to load the workflow as its parent did. */
export interface Briefing {
  readonly path: string;
  readonly texts: ReadonlyMap<string, string>;
  readonly flags: RunFlags;
}

/** The life of a helper. It answers its briefing with no stretches, and each batch with its own, until its parent goes. */
export async function help(): Promise<void> {
  if (!process.send) throw new Failure("wflow starts this command itself, for a long stream");
  const heap = new SteadyHeap();
  let launcher: Launcher | undefined;
  for await (const [message] of on(process, "message", { close: ["disconnect"] })) {
    const bytes = launcher ? (message as Buffer) : Buffer.of();
    launcher ??= launcherOf(message as Briefing);
    const stretches = await runAhead(launcher, bytes);
    for (const { lines } of stretches) heap.count(lines);
    process.send(stretches);
  }
}

function launcherOf({ path, texts, flags }: Briefing): Launcher {
  if (flags.maxValue) setMaxValueBytes(flags.maxValue);
  // A file may have changed since, and one that was a pipe cannot be read again.
  const files = { ...diskFiles, read: (file: string) => new Source(file, texts.get(file) ?? "") };
  const { program } = loadFile(path, { ...loadOptionsOf(flags), files, loadPlugins: false });
  if (!program) throw new Failure(`${path} did not load a second time`);
  return new Launcher(program, flags, createHost(), new Cancellation());
}
