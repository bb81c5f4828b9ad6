import type { EffectKind } from "../../model/action.ts";
import type { RunOutcome } from "../../model/outcome.ts";
import type { Step } from "../../model/step.ts";
import type { Caller } from "../../runtime/run.ts";
import type { Store } from "../store.ts";
import type { StoredSpan } from "./bundle.ts";
import type { StoredError } from "./outcome.ts";
import type { Packed } from "./packing.ts";

/** A journal is JSON text with an entry on each line. A commit appends whole lines, in one or more pieces. */
export type Entry = Answer | Reading | ChildStart | ChildEnd | Told | Deadline | Resumption;

interface Placed<Type extends string> {
  readonly type: Type;
  readonly address: string;
}

export interface StoredFailure {
  readonly message: string;
  readonly hint: string | undefined;
  readonly type: string | undefined;
  readonly span: StoredSpan | undefined;
}

/** What the world answered. `turn` counts the effects and waits at one address from 0, through every attempt. */
export type Answer = { readonly turn: number } & (
  | (Placed<"result"> & { readonly value: Packed })
  | (Placed<"failure"> & { readonly failure: StoredFailure })
  | (Placed<"wait"> & { readonly until: number })
);

/** What the clock or chance gave. Readings have turns of their own. */
export type Reading = Placed<"reading"> & { readonly turn: number; readonly value: Packed };

/** A subflow or an error handler, which is a stored run of its own. */
export type ChildStart = Placed<"child-started"> & { readonly id: string; readonly kind: Caller["kind"] };

export interface ChildEnd {
  readonly type: "child-ended";
  readonly id: string;
  readonly status: RunOutcome["status"];
  readonly outcome: string;
}

/** When the run's time limit is up. The last one counts. */
export interface Deadline {
  readonly type: "deadline";
  readonly until: number;
}

/** The run was taken up again. Answers at `forgotten` addresses, and the ends of `retried` children, count no more. */
export interface Resumption {
  readonly type: "resumed";
  readonly time: number;
  readonly forgotten: readonly string[];
  readonly retried: readonly string[];
}

export interface ToldStep {
  readonly kind: Step["kind"];
  readonly ref: string;
  readonly span: StoredSpan;
  readonly isPart?: boolean | undefined;
}

export interface ToldAction {
  readonly name: string;
  readonly kind: string;
  readonly effect?: EffectKind | undefined;
  readonly headline?: readonly string[] | undefined;
  readonly takesUnknowns?: boolean | undefined;
}

export type ToldOutcome =
  | { readonly status: "succeeded"; readonly result: Packed }
  | { readonly status: "failed"; readonly error: StoredError }
  | { readonly status: "skipped" };

/** The run's events, for people to read. A resumed run only shows them again. */
export type Told = { readonly step: ToldStep; readonly time: number } & (
  | (Placed<"step-started"> & { readonly action: ToldAction; readonly args: Packed })
  | (Placed<"step-retrying"> & { readonly error: StoredError; readonly pause: number })
  | (Placed<"branch-decided"> & {
      readonly args: Packed;
      readonly taken: boolean;
      readonly negated: boolean;
      readonly hasElse: boolean;
    })
  | (Placed<"step-decided"> & {
      readonly outcome: ToldOutcome;
      readonly action: ToldAction | undefined;
      readonly calls: readonly Packed[];
      readonly reasons: readonly string[];
      readonly milliseconds: number;
    })
);

/** Stands for a step's result where that is the last answer at its address, which would otherwise be stored twice. */
export const AS_ANSWERED = { $: "answer" } as const;

export async function readJournal(store: Store, runId: string): Promise<Entry[]> {
  const entries = linesOf(await store.journal(runId)).map((line) => JSON.parse(line) as Entry);
  const answers = new Map<string, Packed>();
  return Array.from(entries, (entry) => {
    if (entry.type === "result") answers.set(entry.address, entry.value);
    if (entry.type !== "step-decided" || entry.outcome.status !== "succeeded") return entry;
    if (Object(entry.outcome.result).$ !== AS_ANSWERED.$) return entry;
    return { ...entry, outcome: { ...entry.outcome, result: answers.get(entry.address) ?? null } };
  });
}

/** All the pieces together may be more than a string can hold. */
function* linesOf(pieces: readonly string[]): Generator<string> {
  let begun = "";
  for (const piece of pieces) {
    const parts = piece.split("\n");
    for (const part of parts.slice(0, -1)) {
      yield begun + part;
      begun = "";
    }
    begun += parts.at(-1);
  }
}
