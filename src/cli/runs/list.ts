import { printableLine } from "../../source/terminal-text.ts";
import { formatDuration, listNames } from "../../source/wording.ts";
import { eachRun } from "../../store/runs/status.ts";
import type { RunStatus, Store } from "../../store/store.ts";
import { writeJson } from "../../value/json-write.ts";
import { paletteFor } from "../print/palette.ts";
import { BatchedOutput } from "../run/batched-output.ts";
import { tell } from "../streams.ts";
import { localTime, paintStatus, type ShownStatus, Summaries, type Summary, summaryRecord } from "./summary.ts";

export const USUAL_ROWS = 20;

export interface ListFlags {
  readonly json?: boolean;
  readonly status?: ShownStatus;
  readonly workflow?: string;
  readonly limit?: number;
}

const WIDTHS = { id: 36, status: 11, started: 19, took: 9 };

export async function listRuns(store: Store, flags: ListFlags, signal: AbortSignal): Promise<void> {
  const { json, workflow, limit = json ? Infinity : USUAL_ROWS } = flags;
  const summaries = new Summaries(store);
  const output = new BatchedOutput(signal);
  let count = 0;
  for await (const run of eachRun(store, { workflow, status: flags.status && storedStatus(flags.status) })) {
    const summary = await summaries.of(run);
    if (flags.status && summary.status !== flags.status) continue;
    if (++count > limit || signal.aborted) break;
    if (count === 1 && !json) output.addLine(heading());
    output.addLine(json ? writeJson(summaryRecord(summary)) : rowOf(summary));
    if (output.isBackedUp) await output.drained();
  }
  output.flush();
  if (count === 0 && !json) tell(flags.status || workflow ? "no stored run matches" : "no run is stored");
  if (count > limit && flags.limit === undefined) tell("there are older runs; --limit N shows more");
}

const storedStatus = (status: ShownStatus): RunStatus => (status === "interrupted" ? "running" : status);

function heading(): string {
  const names = Object.entries(WIDTHS).map(([name, width]) => name.toUpperCase().padEnd(width));
  return paletteFor("stdout").bold([...names, "WORKFLOW"].join("  "));
}

function rowOf({ run, status, questions }: Summary): string {
  const refs = new Set(questions.map(({ ref }) => ref));
  const notes = [
    ...(run.parent === null ? [] : ["subflow"]),
    ...(refs.size > 0 ? [`waits at ${listNames(refs, "and")}`] : []),
  ];
  const took = run.endedAt === null ? "" : formatDuration(run.endedAt - run.startedAt);
  return [
    run.id.padEnd(WIDTHS.id),
    paintStatus(status, paletteFor("stdout"), WIDTHS.status),
    localTime(run.startedAt),
    took.padEnd(WIDTHS.took),
    printableLine(notes.length > 0 ? `${run.workflow} (${notes.join("; ")})` : run.workflow),
  ].join("  ");
}
