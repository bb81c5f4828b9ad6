import { Command, InvalidArgumentError, Option } from "commander";
import { Failure } from "../../source/errors.ts";
import { plural } from "../../source/wording.ts";
import { cancelRun } from "../../store/runs/cancel.ts";
import { daysIn, keepDays, pruneRuns } from "../../store/runs/retention.ts";
import { examples, positiveInteger } from "../options.ts";
import { ownIntegrationsOption, withStore } from "../queue.ts";
import type { RunFlags } from "../run/flags.ts";
import { type ListFlags, listRuns, USUAL_ROWS } from "../runs/list.ts";
import { respond } from "../runs/respond.ts";
import { resumeRun } from "../runs/resume.ts";
import type { ShowFlags } from "../runs/show.ts";
import { STATUSES } from "../runs/summary.ts";
import { tell } from "../streams.ts";

const RUN = "019b3fa2-6c1e-7000-8d52-4be07a91c3f6";

const aboutOneRun = (name: string, description: string): Command =>
  new Command(name).description(description).argument("<run>", "a run's id");

export const runsCommand = (): Command =>
  new Command("runs")
    .description("list, show, resume, cancel and answer stored runs")
    .addCommand(
      new Command("list")
        .description("list stored runs, newest first")
        .option("--json", "print one record a line")
        .addOption(new Option("--status <status>", "only runs with this status").choices(STATUSES))
        .option("--workflow <id>", "only runs of this workflow")
        .option("--limit <n>", `the most runs (default: ${USUAL_ROWS}, or all with --json)`, positiveInteger)
        .addHelpText("after", examples("wflow runs list --workflow triage --status failed"))
        .action((flags: ListFlags, command: Command) =>
          withStore(command, (store, signal) => listRuns(store, flags, signal)),
        ),
    )
    .addCommand(
      aboutOneRun("show", "show what a run did, step by step")
        .option("--json", "print its record, with its payload and every step")
        .addOption(
          new Option("--as-test", "print a test that replays it, to be saved in this folder").conflicts("json"),
        )
        .addHelpText(
          "after",
          examples(`wflow runs show ${RUN}`, `wflow runs show ${RUN} --as-test > incident.test.yaml`),
        )
        .action((id: string, flags: ShowFlags, command: Command) =>
          withStore(command, async (store) => (await import("../runs/show.ts")).showRun(store, id, flags)),
        ),
    )
    .addCommand(
      aboutOneRun("resume", "go on with an interrupted or a failed run, repeating no finished step")
        .option("--json", "print a record of the run, with every step")
        .option("--trace", "show each step as it is decided")
        .option("--trace-file <file>", "write the run's events as NDJSON")
        .addOption(ownIntegrationsOption())
        .addHelpText("after", examples(`wflow runs resume ${RUN} --trace`))
        .action((id: string, flags: RunFlags, command: Command) =>
          withStore(command, (store) => resumeRun(store, id, flags)),
        ),
    )
    .addCommand(
      aboutOneRun("cancel", "stop a run for good, whichever process has it")
        .addHelpText("after", examples(`wflow runs cancel ${RUN}`))
        .action(cancel),
    )
    .addCommand(
      aboutOneRun("respond", "answer a step that waits")
        .argument("<ref>", "an interaction's id, or a step's ref for its oldest waiting one")
        .requiredOption("--input <json>", "the answer, a JSON object")
        .addHelpText("after", examples(`wflow runs respond ${RUN} block --input '{"approved": true}'`))
        .action((id: string, ref: string, { input }: { input: string }, command: Command) =>
          withStore(command, (store) => respond(store, id, ref, input)),
        ),
    )
    .addCommand(
      new Command("prune")
        .description("remove old runs that have ended")
        .option("--keep-days <days>", "keep those that ended since then (default: WFLOW_KEEP_DAYS, or 30)", days)
        .addHelpText("after", examples("wflow runs prune --keep-days 7"))
        .action(prune),
    )
    .addHelpText(
      "after",
      examples("wflow runs list --status failed", `wflow runs show ${RUN}`, `wflow runs resume ${RUN}`),
    );

const cancel = (id: string, _: unknown, command: Command): Promise<void> =>
  withStore(command, async (store, signal) => {
    const { status } = await cancelRun(store, id, signal);
    if (status !== "cancelled") throw new Failure(`the run ${id} ended first: its status is ${status}`);
    tell(`cancelled the run ${id}`);
  });

const prune = (flags: { readonly keepDays?: number }, command: Command): Promise<void> =>
  withStore(command, async (store) =>
    tell(`removed ${plural(await pruneRuns(store, flags.keepDays ?? keepDays()), "run")}`),
  );

function days(text: string): number {
  const count = daysIn(text);
  if (count === undefined) throw new InvalidArgumentError("Write a number of days, such as 7, 0.5 or 0.");
  return count;
}
