import type { Value } from "../value/value.ts";
import type { ActionDefinition } from "./action.ts";
import type { Catalog } from "./catalog.ts";
import type { Expression } from "./expression.ts";
import type { FunctionDefinition } from "./function.ts";
import type { FollowUp } from "./host/ledger.ts";
import type { Exchange, Outcome, StepError } from "./outcome.ts";
import type { TypeWords } from "./plain-words.ts";
import type { Surroundings } from "./surroundings.ts";
import type { Type } from "./type.ts";
import type { Field, Workflow } from "./workflow.ts";

export interface RunFacts {
  readonly id: string;
  readonly environment: string;
  readonly trigger: "manual" | "webhook" | "scheduled" | "event" | "chord" | "hotstring";
  /** Milliseconds since the epoch. */
  readonly startedAt: number;
  /** The same, for the slot of the schedule that started it. */
  readonly slot?: number;
}

/** A failed run, and the error handler that is about to hear of it. */
export interface FailureReport {
  readonly workflow: Workflow;
  readonly facts: RunFacts;
  readonly errors: readonly StepError[];
  readonly handler: Workflow;
}

/** All that differs between dialects once a file is parsed. The runtime asks this, and never which dialect it runs. */
export interface Language {
  readonly name: string;
  readonly operators: Catalog<FunctionDefinition>;
  readonly functions: Catalog<FunctionDefinition>;
  readonly actions: Catalog<ActionDefinition>;
  /** What a run gives to standard output: its result as JSON, or whatever its steps print. */
  readonly prints: "result" | "output";
  readonly typeWords: TypeWords;
  isTruthy(value: Value): boolean;
  /** A value as it reads inside text. */
  toText(value: Value): string;
  readJson(text: string): Value;
  /** An argument as the type that its parameter wants; undefined when it cannot be. */
  convertArgument(value: Value, type: Type): Value | undefined;
  /** The payload as steps see it. Throws a `Failure` to refuse it. */
  acceptPayload(
    payload: Value | undefined,
    expects: ReadonlyMap<string, Field>,
    run?: { readonly facts: RunFacts },
  ): Value;
  /** A value as it leaves a step or the run, in dialects where some live only inside an expression. */
  toResult?(value: Value): Value;
  /** What later expressions read under a step's ref, in dialects where they can. */
  entryOf?(outcome: Outcome, exchange?: Exchange): Value | undefined;
  /** Whether `variables` reads the workflow's declarations. */
  readonly declaresVariables?: boolean;
  resourceKind?(written: Expression): string;
  /** What an expression sees of a resource, or of one key of it. Undefined for the value as it is written. */
  viewResource?(name: string, key: string | undefined, surroundings: Surroundings): Value | undefined;
  /** The text of a file that a workflow names, from the workflow's own folder. Throws a `Failure`. */
  readBeside?(name: string): string;
  /** For a value that stands where a key may: the texts to mask. */
  spellingsOfKey?(value: Value): readonly string[];
  /** What a follow-up runs, in place of the workflow that left it. */
  followUpOf?(program: Program, followUp: FollowUp): Program;
  /** An error as an item of a gathered list. */
  errorValue?(error: StepError): Value;
  /** An error handler's payload. */
  describeFailure?(report: FailureReport): Value;
  /** The value of the `run` root. */
  describeRun?(facts: RunFacts): Value;
}

/** A workflow, with the language that gives it meaning. */
export interface Program {
  readonly workflow: Workflow;
  readonly language: Language;
}
