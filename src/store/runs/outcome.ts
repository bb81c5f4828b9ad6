import type { FollowUp } from "../../model/host/ledger.ts";
import type { RunFacts } from "../../model/language.ts";
import type { RunOutcome, StepError } from "../../model/outcome.ts";
import type { Caller } from "../../runtime/run.ts";
import type { Value } from "../../value/value.ts";
import type { StoredRun } from "../store.ts";
import { type StoredFiles, type StoredSpan, storedSpan } from "./bundle.ts";
import type { SecretReader } from "./known-secrets.ts";
import { pack, type Packed, type Secrecy, unpack } from "./packing.ts";

/** What goes into a run and what comes out of it, as the store keeps them. */

export type GivenFacts = Partial<Omit<RunFacts, "id">>;

export interface RunInput {
  /** Undefined when there is none, which is not the same as null. */
  readonly payload?: Value | undefined;
  readonly facts?: GivenFacts | undefined;
  /** Milliseconds, in place of the workflow's own limit. */
  readonly timeout?: number | undefined;
  readonly caller?: Omit<Caller, "callee" | "outer"> | undefined;
  /** For a run that a step has left for later: what it does, in place of the workflow's steps. */
  readonly followUp?: FollowUp | undefined;
}

export function writeInput({ payload, facts, timeout, caller }: RunInput, secrecy: Secrecy): string {
  return JSON.stringify({
    payload: payload === undefined ? undefined : pack(payload, secrecy),
    facts,
    timeout,
    caller: caller && {
      kind: caller.kind,
      runId: caller.runId,
      address: caller.address,
      depth: caller.depth,
      hides: caller.hides,
    },
  });
}

export function readInput({ input }: StoredRun, readSecret?: SecretReader): RunInput {
  const { payload, ...rest } = JSON.parse(input) as Omit<RunInput, "payload"> & { payload?: Packed };
  return { ...rest, payload: payload === undefined ? undefined : unpack(payload, readSecret) };
}

export interface StoredError extends Omit<StepError, "span" | "children" | "causes"> {
  readonly span: StoredSpan | undefined;
  readonly children: readonly StoredError[] | undefined;
  readonly causes: readonly StoredError[] | undefined;
}

export const storedError = (error: StepError): StoredError => ({
  ...error,
  span: error.span && storedSpan(error.span),
  children: error.children?.map(storedError),
  causes: error.causes?.map(storedError),
});

export const restoredError = (error: StoredError, files: StoredFiles): StepError => ({
  ...error,
  span: error.span && files.span(error.span),
  children: error.children?.map((each) => restoredError(each, files)),
  causes: error.causes?.map((each) => restoredError(each, files)),
});

export const writeOutcome = ({ result, errors }: RunOutcome): string =>
  JSON.stringify({ result: pack(result), errors: errors.map(storedError) });

/** Undefined while the run has not ended. */
export function readOutcome(
  { status, outcome }: Pick<StoredRun, "status" | "outcome">,
  files: StoredFiles,
): RunOutcome | undefined {
  if (status === "running" || outcome === null) return undefined;
  const { result, errors } = JSON.parse(outcome) as { result: Packed; errors: StoredError[] };
  return { status, result: unpack(result), errors: errors.map((error) => restoredError(error, files)) };
}

/** For a run that something other than its own steps brought to an end. */
export function endedFromOutside(status: "failed" | "cancelled", message: string, hint?: string): RunOutcome {
  const error = { ref: undefined, address: "", span: undefined, message, hint, type: "ApplicationError", attempt: 1 };
  return { status, result: null, errors: [error] };
}
