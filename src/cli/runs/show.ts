import { printable } from "../../source/terminal-text.ts";
import { formatDuration, shorten } from "../../source/wording.ts";
import { type Entry, readJournal, type Told } from "../../store/runs/journal.ts";
import { readInput } from "../../store/runs/outcome.ts";
import { placeIn } from "../../store/runs/past.ts";
import { runNamed } from "../../store/runs/status.ts";
import type { Store } from "../../store/store.ts";
import { replayOf } from "../../testing/replay.ts";
import { writeJson } from "../../value/json-write.ts";
import { showValue } from "../print/call.ts";
import { placedErrorText } from "../print/failure.ts";
import { paletteFor } from "../print/palette.ts";
import { RunRecord } from "../print/record.ts";
import { Trace } from "../print/trace.ts";
import { print } from "../streams.ts";
import { retell, type StepEvent } from "./retell.ts";
import { localTime, paintStatus, Summaries, type Summary, summaryRecord, triggerOf } from "./summary.ts";

const LONGEST_VALUE = 2000;
const LABEL_WIDTH = "workflow ".length;

export interface ShowFlags {
  readonly json?: boolean;
  readonly asTest?: boolean;
}

export async function showRun(store: Store, id: string, { json, asTest }: ShowFlags): Promise<void> {
  const summaries = new Summaries(store);
  const summary = await summaries.of(await runNamed(store, id));
  if (json) return print(recordOf(summary, await readJournal(store, id)));
  if (asTest) return print(replayOf(summary.run, summary.files, await readJournal(store, id)));
  showHead(summary);
  print("");
  await showSteps(store, summaries, summary, 0);
  showEnd(summary);
}

function eventsOf(entries: readonly Entry[], { files }: Summary): StepEvent[] {
  return entries.flatMap((entry) => ("step" in entry ? retell(entry, files) : []));
}

function recordOf(summary: Summary, entries: readonly Entry[]): string {
  const record = new RunRecord();
  for (const event of eventsOf(entries, summary)) record.hear(event, summary.run.id);
  const { payload = null } = readInput(summary.run);
  const subflows = entries.flatMap((entry) => (entry.type === "child-started" ? entry.id : []));
  return writeJson({ ...summaryRecord(summary), payload, subflows, steps: record.steps });
}

function showFact(label: string, text: string): void {
  const indented = printable(text).replaceAll("\n", `\n${" ".repeat(LABEL_WIDTH + 1)}`);
  print(`${paletteFor("stdout").dim(label.padEnd(LABEL_WIDTH))} ${indented}`);
}

function showHead({ run, status, files }: Summary): void {
  const { payload } = readInput(run);
  const took = run.endedAt === null ? "" : ` after ${formatDuration(run.endedAt - run.startedAt)}`;
  print(`${paletteFor("stdout").bold(run.id)}  ${paintStatus(status, paletteFor("stdout"))}${took}`);
  showFact("workflow", `${run.workflow} (${files.manifest.file}, from ${files.manifest.folder})`);
  showFact("started", `${localTime(run.startedAt)}, ${run.parent ? `called by ${run.parent}` : triggerOf(run)}`);
  if (payload !== undefined) showFact("payload", shorten(showValue(payload), LONGEST_VALUE));
}

/** The rows of the trace, with each subflow's where it was called. */
async function showSteps(store: Store, summaries: Summaries, summary: Summary, depth: number): Promise<void> {
  const entries = await readJournal(store, summary.run.id);
  const palette = paletteFor("stdout");
  const caller = depth > 0 ? { address: readInput(summary.run).caller?.address ?? "", depth } : undefined;
  const trace = new Trace({ isDry: false, showsAll: true, printsResult: false, palette, caller, write: print });
  trace.fit(eventsOf(entries, summary));
  for (const entry of entries) {
    if (entry.type === "resumed" && depth === 0) print(palette.dim(`resumed at ${localTime(entry.time)}`));
    const child = entry.type === "child-started" ? await store.run(entry.id) : undefined;
    if (child) await showSteps(store, summaries, await summaries.of(child), depth + 1);
    if ("step" in entry) trace.hear(retell(entry, summary.files));
  }
  if (summary.outcome) return;
  for (const event of eventsOf(unfinishedIn(entries), summary)) if (event.type === "step-started") trace.begun(event);
}

/** The calls that have begun, and have neither been answered nor seen their step decided. */
function unfinishedIn(entries: readonly Entry[]): Told[] {
  const begun = new Map<string, Told>();
  const decided = new Set<string>();
  for (const entry of entries) {
    if (entry.type === "step-started") begun.set(entry.address, entry);
    else if (entry.type === "result" || entry.type === "failure") begun.delete(entry.address);
    else if (entry.type === "step-decided" && entry.outcome.status !== "skipped") decided.add(entry.address);
    else if (entry.type === "resumed") for (const address of entry.forgotten) decided.delete(address);
  }
  return [...begun.values()].filter(({ address }) => placeIn(address, decided) === undefined);
}

function showEnd({ run, status, outcome, questions }: Summary): void {
  print("");
  if (outcome?.status === "succeeded") showFact("result", shorten(showValue(outcome.result), LONGEST_VALUE));
  for (const error of outcome?.errors ?? []) showFact("error", placedErrorText(error));
  for (const { ref, type, message } of questions) {
    const wanted = `\`${ref}\` waits for ${type === "approval" ? "approval" : "an answer"}${message && `: ${message}`}`;
    showFact("waiting", `${wanted}\nwflow runs respond ${run.id} ${ref} --input JSON`);
  }
  if (status === "interrupted" || status === "failed") showFact("next", `wflow runs resume ${run.id}`);
}
