import { Command, InvalidArgumentError } from "commander";
import { createHost } from "../../host/host.ts";
import type { Program } from "../../model/language.ts";
import { slotsAfter, slotText } from "../../model/schedule/slots.ts";
import { instantOf, parseIsoTime } from "../../parser/iso-time.ts";
import { settleTriggers } from "../../runtime/settle-triggers.ts";
import { Failure } from "../../source/errors.ts";
import { formatCount } from "../../source/limits.ts";
import { openWorkflow } from "../open-workflow.ts";
import { examples, type LoadFlags, loadOptionsOf, positiveInteger, withLoadFlags } from "../options.ts";
import { describeWorkflow } from "../print/outline.ts";
import { paletteFor } from "../print/palette.ts";
import { print } from "../streams.ts";

const MOST_SLOTS = 100_000;

interface ShowFlags extends LoadFlags {
  readonly next?: number;
  readonly from?: number;
}

export const showCommand = (): Command =>
  withLoadFlags(new Command("show"))
    .description("outline a workflow, or print the next times at which its schedules fire")
    .argument("<target>", "a file, or the id of a workflow in the library")
    .option("--next <count>", "print only this many of the next times", slotCount)
    .option("--from <time>", "start strictly after this ISO 8601 time (default: now)", isoInstant)
    .addHelpText("after", examples("wflow show backup", "wflow show top-up.yaml --next 5 --from 2027-01-01"))
    .action(show);

function show(target: string, flags: ShowFlags): void {
  if (flags.next === undefined && flags.from !== undefined) throw new Failure("--from works only with --next");
  const program = openWorkflow(target, loadOptionsOf(flags), "show");
  if (flags.next === undefined) print(describeWorkflow(program, paletteFor("stdout")));
  else showNext(program, flags.next, flags.from ?? Date.now());
}

function showNext(program: Program, next: number, from: number): void {
  const { workflow } = settleTriggers(program, createHost());
  const schedules = workflow.triggers.flatMap((trigger) =>
    trigger.kind === "schedule" && trigger.online ? trigger.schedule : [],
  );
  if (schedules.length === 0) throw new Failure(`${workflow.source.path} has no time trigger`);
  const slots = new Set(schedules.flatMap((schedule) => [...slotsAfter(schedule, from).take(next)]));
  for (const slot of [...slots].sort((a, b) => a - b).slice(0, next)) print(slotText(slot));
}

function slotCount(text: string): number {
  if (positiveInteger(text) <= MOST_SLOTS) return Number(text);
  throw new InvalidArgumentError(`The limit is ${formatCount(MOST_SLOTS)}.`);
}

function isoInstant(text: string): number {
  const time = parseIsoTime(text);
  if (time) return Math.floor(instantOf(time));
  throw new InvalidArgumentError("Write ISO 8601, such as 2027-01-05T12:00:00Z.");
}
