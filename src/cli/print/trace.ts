import { type Step, stepsIn } from "../../model/step.ts";
import type { BranchDecided, RunEvent, StepDecided, StepStarted } from "../../runtime/events.ts";
import type { Caller } from "../../runtime/run.ts";
import { lineOf } from "../../source/source.ts";
import { printable, printableLine } from "../../source/terminal-text.ts";
import { formatDuration, listNames } from "../../source/wording.ts";
import { findUnknown, Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { showHeadline, showValue } from "./call.ts";
import type { Palette } from "./palette.ts";
import { type Verdict, verdictOf } from "./verdict.ts";
import { describeWork } from "./work.ts";

interface TraceOptions {
  readonly isDry: boolean;
  /** Otherwise only the steps that a dry run holds back, or cannot decide, are shown. */
  readonly showsAll: boolean;
  /** Whether the run prints its result, so that an unknown one needs explaining. */
  readonly printsResult: boolean;
  readonly palette: Palette;
  /** Set for a subflow or an error handler, whose rows are set in and named after its caller. */
  readonly caller?: Pick<Caller, "address" | "depth"> | undefined;
  write(line: string): void;
}

type Label = Verdict | "retry" | "tested" | "begun";

const COLOURS = {
  ran: "green",
  would: "cyan",
  maybe: "yellow",
  mocked: "magenta",
  skipped: "dim",
  failed: "red",
  retry: "yellow",
  tested: "blue",
  begun: "cyan",
} as const;
const TALLIES = [
  ["ran", "ran"],
  ["would", "would run"],
  ["mocked", "mocked"],
  ["maybe", "undecided"],
  ["skipped", "skipped"],
  ["failed", "failed"],
] as const;
const WIDEST_COLUMN = 32;
const MAX_INDENT = 8;
const MAX_MOCKS_ADVISED = 8;

const lineAt = ({ span }: Step): string => `${span.source.path}:${lineOf(span)}`;

/** The step's ref, with the indexes of the loops around it. */
const nameOf = (step: Step, address: string): string =>
  step.ref + Array.from(address.matchAll(/[[~](\d+)[\]/]/g), ([, index]) => `[${index}]`).join("");

/** Prints one run: for each step a verdict, its place, its resolved arguments and the reason. */
export class Trace {
  readonly #options: TraceOptions;
  readonly #counts = new Map<Verdict, number>();
  /** The steps whose results would decide what is undecided. */
  readonly #wanted = new Set<string>();
  #widths = { name: 0, place: 0 };

  constructor(options: TraceOptions) {
    const { caller, write } = options;
    const margin =
      caller && options.palette.dim(`${"  ".repeat(Math.min(caller.depth, MAX_INDENT))}${caller.address} | `);
    this.#options = margin ? { ...options, write: (text) => write(text.replaceAll(/^/gm, margin)) } : options;
  }

  hear(event: RunEvent): void {
    if (event.type === "run-started") this.#measure(stepsIn(event.workflow.body, { withDisabled: true }).slice(1));
    else if (event.type === "step-decided") this.#step(event);
    else if (event.type === "branch-decided") this.#branch(event);
    else if (event.type === "run-ended" && !this.#options.caller) this.#summarise(event.outcome.result);
    else if (event.type === "step-retrying" && !this.#options.isDry) {
      const { attempt, message } = event.error;
      this.#row("retry", event, [`attempt ${attempt}: ${message}; again in ${formatDuration(event.pause)}`]);
    }
  }

  /** For a stored run: a call that has not ended. */
  begun(event: StepStarted): void {
    this.#row("begun", event, [showHeadline(event.action, event.args)]);
  }

  /** For a stored run: makes the columns wide enough for all its rows. */
  fit(events: readonly { step: Step; address: string }[]): void {
    this.#measure(events.map(({ step, address }) => ({ ...step, ref: nameOf(step, address) })));
  }

  #measure(steps: readonly Step[]): void {
    // A series has no row of its own.
    const shown = steps.filter(({ kind }) => kind !== "series");
    const widest = (textOf: (step: Step) => string): number =>
      Math.min(
        shown.reduce((width, step) => Math.max(width, textOf(step).length), 0),
        WIDEST_COLUMN,
      );
    const indexRoom = steps.some(({ kind }) => kind === "repeat") ? "[0]".length : 0;
    this.#widths = { name: widest(({ ref }) => ref) + indexRoom, place: widest(lineAt) };
  }

  #step(event: StepDecided): void {
    const { isDry, showsAll } = this.#options;
    const verdict = verdictOf(event, isDry);
    const isPart = event.step.kind === "call" && event.step.isPart;
    if (!isPart) this.#counts.set(verdict, (this.#counts.get(verdict) ?? 0) + 1);
    if (verdict === "maybe") this.#want(event.premise?.cause);
    if (!showsAll && (verdict === "ran" || verdict === "skipped")) return;
    const condition = verdict === "maybe" ? [`possible if ${event.premise?.condition}`] : [];
    this.#row(verdict, event, [...describeWork(event, isDry), ...condition, ...event.reasons]);
  }

  #branch(event: BranchDecided): void {
    const { step, args, taken } = event;
    const test = [
      step.negated ? "unless" : "when",
      ...Object.entries(args).map(([name, value]) => `${name}=${showValue(value)}`),
    ].join(" ");
    if (taken instanceof Unknown) {
      this.#want(taken);
      return this.#row("maybe", event, [`${test} is unknown, so both sides are walked`]);
    }
    const otherwise = step.otherwise.length > 0 ? "`else` runs" : "its steps are skipped";
    if (this.#options.showsAll) this.#row("tested", event, [`${test}: ${taken ? "its steps run" : otherwise}`]);
  }

  #want(unknown: Unknown | undefined): void {
    if (unknown?.origin !== undefined) this.#wanted.add(unknown.origin);
  }

  #row(label: Label, { step, address }: { step: Step; address: string }, details: readonly string[]): void {
    const { palette, write } = this.#options;
    const unpadded = printableLine(nameOf(step, address));
    // How deep the indexes of scatters and loops go is only seen on the way.
    this.#widths.name = Math.max(this.#widths.name, Math.min(unpadded.length, WIDEST_COLUMN));
    const name = unpadded.padEnd(this.#widths.name);
    const place = printableLine(lineAt(step)).padEnd(this.#widths.place);
    const indent = " ".repeat(`${label.padEnd(7)}  ${name}  ${place}  `.length);
    const text = printable(details.join("\n")).replaceAll("\n", `\n${indent}`);
    write(
      `${palette[COLOURS[label]](label.padEnd(7))}  ${palette.bold(name)}  ${palette.dim(place)}  ${text}`.trimEnd(),
    );
  }

  #summarise(runResult: Value): void {
    const unknownResult = this.#options.printsResult ? findUnknown(runResult) : undefined;
    this.#want(unknownResult);
    const counts = TALLIES.flatMap(([verdict, words]) => {
      const count = this.#counts.get(verdict);
      return count ? `${count} ${words}` : [];
    });
    const result = unknownResult ? " The result is unknown." : "";
    const wanted = [...this.#wanted].slice(0, MAX_MOCKS_ADVISED);
    const advice = wanted.length > 0 ? ` Mock ${listNames(wanted, "and")} to learn more.` : "";
    this.#options.write(printableLine(`${counts.join(", ") || "No step ran"}.${result}${advice}`));
  }
}
