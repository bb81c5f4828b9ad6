import { Command, Option } from "commander";
import { unstoredSending } from "../../host/chain/chains.ts";
import type { Program } from "../../model/language.ts";
import { takesPayload } from "../../model/workflow.ts";
import { Failure } from "../../source/errors.ts";
import { Recording } from "../../store/runs/bundle.ts";
import { sendsTransactions } from "../../store/runs/sends.ts";
import { setMaxValueBytes } from "../../value/size.ts";
import type { Value } from "../../value/value.ts";
import { readJsonFile, readJsonOption } from "../input/json-file.ts";
import { inputIsPiped } from "../input/standard-input.ts";
import { EXIT, setExitStatus, watchForInterruption } from "../lifetime.ts";
import { openWorkflow } from "../open-workflow.ts";
import { examples, loadOptionsOf } from "../options.ts";
import { paletteFor } from "../print/palette.ts";
import { HELPER_COMMAND } from "../run/ahead/helper.ts";
import { help } from "../run/ahead/helping.ts";
import { canRunAhead } from "../run/ahead/run-ahead.ts";
import { type RunFlags, withRunFlags } from "../run/flags.ts";
import { Launcher } from "../run/launcher.ts";
import { runOnce } from "../run/once.ts";
import { Storage } from "../run/storage.ts";
import { StreamRun } from "../run/stream.ts";
import { tell } from "../streams.ts";

export const runCommand = (): Command =>
  withRunFlags(new Command("run"))
    .description("check a workflow, then run it")
    .option("--dry-run", "the same as `wflow dry-run`")
    .addOption(new Option("--explain", "another name for --dry-run").implies({ dryRun: true }))
    .addHelpText(
      "after",
      examples(
        "wflow run backup.kdl --var target=/mnt/usb",
        `wflow run triage.yaml --input '{"severity": 8}'`,
        "cat alerts.ndjson | wflow run triage.yaml --rejects failed.ndjson",
      ),
    )
    .action(run);

export const dryRunCommand = (): Command =>
  withRunFlags(new Command("dry-run"))
    .description("walk a workflow with no side effect, and show what it would do")
    .addHelpText("after", examples("wflow dry-run block-ip.yaml --trace --input-file alert.json --mock mocks.json"))
    .action((target: string, flags: RunFlags) => run(target, { ...flags, dryRun: true }));

export const helperCommand = (): Command => new Command(HELPER_COMMAND).action(help);

async function run(target: string, flags: RunFlags): Promise<void> {
  if (flags.mock !== undefined && !flags.dryRun)
    throw new Failure("--mock works only in a dry run", { hint: "use `wflow dry-run`" });
  if (flags.maxValue) setMaxValueBytes(flags.maxValue);
  const recording = new Recording(loadOptionsOf(flags));
  const program = openWorkflow(target, recording.options, flags.dryRun ? "dry run" : "run");
  if (!flags.store && !flags.dryRun && sendsTransactions(program)) throw unstoredSending();
  const payload = givenPayload(program, flags);
  if (payload !== undefined && flags.stdin)
    throw new Failure("--stdin cannot go together with --input or --input-file");
  const streams = payload === undefined && (flags.stdin ?? (inputIsPiped() && takesPayload(program.workflow)));

  const cancellation = watchForInterruption();
  await using storage = new Storage(cancellation);
  const stored = flags.store && !flags.dryRun ? storage.forNewRuns(program, recording) : undefined;
  const launcher = new Launcher(program, flags, storage.host, cancellation, stored);
  if (flags.dryRun) tell(paletteFor("stderr").bold("dry run: nothing is performed"));
  const briefing =
    streams && canRunAhead(program, flags)
      ? { path: program.workflow.source.path, texts: recording.texts, flags }
      : undefined;
  const status = await (streams ? new StreamRun(launcher, flags).run(briefing) : runOnce(launcher, payload, flags));
  setExitStatus(status);
  const lackedPayload = !streams && payload === undefined && takesPayload(program.workflow);
  if (status === EXIT.runFailed && lackedPayload && !cancellation.reason)
    tell("wflow: the run had no payload; --input gives one");
  await launcher.subflows.settle();
}

function givenPayload({ language }: Program, { input, inputFile }: RunFlags): Value | undefined {
  if (input !== undefined) return readJsonOption("--input", input, language);
  return inputFile === undefined ? undefined : readJsonFile(inputFile, language);
}
