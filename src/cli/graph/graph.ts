import type { Command } from "commander";
import { idOf } from "../../parser/front-end.ts";
import { Failure } from "../../source/errors.ts";
import { StoredFiles } from "../../store/runs/bundle.ts";
import { readJournal } from "../../store/runs/journal.ts";
import { runNamed } from "../../store/runs/status.ts";
import type { Store } from "../../store/store.ts";
import type { GraphFlags } from "../commands/graph.ts";
import { openWorkflow } from "../open-workflow.ts";
import { loadOptionsOf } from "../options.ts";
import { isTerminal, paletteFor } from "../print/palette.ts";
import { withStore } from "../queue.ts";
import { print } from "../streams.ts";
import { toDot } from "./dot.ts";
import { toMermaid } from "./mermaid.ts";
import { RunOutcomes } from "./outcomes.ts";
import type { Picture } from "./picture.ts";
import { sketch } from "./sketch.ts";
import { toText } from "./text.ts";

const FORMATS = { mermaid: toMermaid, dot: toDot, text: toText };

export async function graph(target: string | undefined, flags: GraphFlags, command: Command): Promise<void> {
  const { run, format = isTerminal("stdout") ? "text" : "mermaid" } = flags;
  const draw = (picture: Picture): void => print(FORMATS[format](picture, paletteFor("stdout")));
  if (run !== undefined) return withStore(command, async (store) => draw(await pictureOfRun(store, run, target)));
  if (target !== undefined) return draw(sketch(openWorkflow(target, loadOptionsOf(flags), "show")));
  throw new Failure("there is nothing to draw", { hint: "name a workflow, or a stored run with --run" });
}

/** Drawn from the text that the run had, whatever has become of its file. */
async function pictureOfRun(store: Store, id: string, target: string | undefined): Promise<Picture> {
  const run = await runNamed(store, id);
  const stored = await StoredFiles.of(store, run.bundle);
  const { file } = stored.manifest;
  if (target !== undefined && target !== idOf(file) && idOf(target) !== idOf(file)) {
    throw new Failure(`${id} is a run of ${file}, not of ${target}`, { hint: "with --run, no workflow need be named" });
  }
  const program = stored.outline();
  if (!program) throw new Failure(`the stored text of ${file} cannot be read by this version of wflow`);
  return sketch(program, new RunOutcomes(await readJournal(store, run.id)));
}
