import type { LoadOptions } from "../../loader/dialect.ts";
import type { Cancellation } from "../../runtime/cancellation.ts";
import { FileWatch } from "../../serve/file-watch.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { findTestFiles } from "../../testing/discover.ts";
import { setExitStatus, watchForInterruption } from "../lifetime.ts";
import { loadOptionsOf } from "../options.ts";
import { describeFailure } from "../print/failure.ts";
import { isTerminal, paletteFor } from "../print/palette.ts";
import { standardOutput, tell } from "../streams.ts";
import { Round, type TestFlags } from "./round.ts";

const CLEAR_SCREEN = "\x1b[2J\x1b[H";

export async function test(paths: readonly string[], flags: TestFlags): Promise<void> {
  const cancellation = watchForInterruption();
  const files = findTestFiles(paths);
  if (flags.watch) return watch(paths, flags, cancellation);
  setExitStatus(await new Round(flags, loadOptionsOf(flags), cancellation).run(files));
}

async function watch(paths: readonly string[], flags: TestFlags, cancellation: Cancellation): Promise<void> {
  const find = (): string[] | Failure => tryOrFailure(() => findTestFiles(paths));
  const changes = new FileWatch(() => {
    const found = find();
    return found instanceof Failure ? [] : found;
  });
  const options = loadOptionsOf(flags);
  const read: LoadOptions["files"]["read"] = (file) => {
    changes.add(file);
    return options.files.read(file);
  };
  while (!cancellation.reason) {
    if (isTerminal("stdout")) standardOutput().write(CLEAR_SCREEN);
    changes.reset();
    const files = find();
    if (files instanceof Failure) tell(describeFailure(files));
    else await new Round(flags, { ...options, files: { ...options.files, read } }, cancellation).run(files);
    tell(paletteFor("stderr").dim("waiting for a change; Ctrl-C ends"));
    await changes.changed(cancellation.signal).catch((error: unknown) => {
      if (!cancellation.reason) throw error;
    });
  }
}
