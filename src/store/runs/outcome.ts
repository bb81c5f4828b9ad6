import type { RunFacts } from "../../model/language.ts";
import type { RunOutcome, StepError } from "../../model/outcome.ts";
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
}

export const writeInput = ({ payload, facts, timeout }: RunInput, secrecy: Secrecy): string =>
  JSON.stringify({ payload: payload === undefined ? undefined : pack(payload, secrecy), facts, timeout });

export function readInput({ input }: StoredRun, readSecret?: SecretReader): RunInput {
  const { payload, ...rest } = JSON.parse(input) as Omit<RunInput, "payload"> & { payload?: Packed };
  return { ...rest, payload: payload === undefined ? undefined : unpack(payload, readSecret) };
}

export type StoredError = Omit<StepError, "span"> & { readonly span: StoredSpan | undefined };

export const storedError = (error: StepError): StoredError => ({
  ...error,
  span: error.span && storedSpan(error.span),
});

export const restoredError = (error: StoredError, files: StoredFiles): StepError => ({
  ...error,
  span: error.span && files.span(error.span),
});

export const writeOutcome = ({ result, errors }: RunOutcome): string =>
  JSON.stringify({ result: pack(result), errors: errors.map(storedError) });

/** Undefined while the run has not ended. */
export function readOutcome({ status, outcome }: StoredRun, files: StoredFiles): RunOutcome | undefined {
  if (status === "running" || outcome === null) return undefined;
  const { result, errors } = JSON.parse(outcome) as { result: Packed; errors: StoredError[] };
  return { status, result: unpack(result), errors: errors.map((error) => restoredError(error, files)) };
}

/** For a run that something other than its own steps brought to an end. */
export function endedFromOutside(status: "failed" | "cancelled", message: string, hint?: string): RunOutcome {
  const error = { ref: undefined, address: "", span: undefined, message, hint, type: "ApplicationError", attempt: 1 };
  return { status, result: null, errors: [error] };
}
