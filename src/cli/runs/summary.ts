import type { RunOutcome } from "../../model/outcome.ts";
import { StoredFiles } from "../../store/runs/bundle.ts";
import { openQuestions, type StoredQuestion } from "../../store/runs/interactions.ts";
import { readInput, readOutcome } from "../../store/runs/outcome.ts";
import { statusOf } from "../../store/runs/status.ts";
import type { Store, StoredRun } from "../../store/store.ts";
import type { PlainDict } from "../../value/value.ts";
import type { Palette } from "../print/palette.ts";
import { outcomeRecord } from "../print/record.ts";

const COLOURS = {
  running: "cyan",
  interrupted: "yellow",
  succeeded: "green",
  failed: "red",
  skipped: "dim",
  cancelled: "magenta",
} as const;

export type ShownStatus = keyof typeof COLOURS;
export const STATUSES = Object.keys(COLOURS);

export const paintStatus = (status: ShownStatus, palette: Palette, width = 0): string =>
  palette[COLOURS[status]](status.padEnd(width));

export interface Summary {
  readonly run: StoredRun;
  readonly status: ShownStatus;
  readonly files: StoredFiles;
  readonly outcome: RunOutcome | undefined;
  readonly questions: readonly StoredQuestion[];
}

/** Tells how stored runs stand. */
export class Summaries {
  readonly #store: Store;
  readonly #files = new Map<string, Promise<StoredFiles>>();

  constructor(store: Store) {
    this.#store = store;
  }

  async of(run: StoredRun): Promise<Summary> {
    const files = await this.#files.getOrInsertComputed(run.bundle, (key) => StoredFiles.of(this.#store, key));
    const questions = run.status === "running" ? await openQuestions(this.#store, run.id) : [];
    return { run, files, questions, status: await statusOf(this.#store, run), outcome: readOutcome(run, files) };
  }
}

/** Shaped as the record of `run --json`, less its steps. */
export function summaryRecord({ run, status, outcome, questions }: Summary): PlainDict {
  return {
    run_id: run.id,
    workflow: run.workflow,
    ...(outcome ? outcomeRecord(outcome) : { status, result: null, error: null }),
    trigger: triggerOf(run),
    parent_id: run.parent,
    started_at: new Date(run.startedAt).toISOString(),
    ended_at: run.endedAt === null ? null : new Date(run.endedAt).toISOString(),
    interactions: questions.map(({ id, ref, type, message }) => ({ id, ref, type, message })),
  };
}

export const triggerOf = (run: StoredRun): string => readInput(run).facts?.trigger ?? "manual";

/** On the reader's own clock: `2026-03-01 14:05:09`. */
export function localTime(time: number): string {
  const shifted = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 19).replace("T", " ");
}
