import type { Name, Source, Span } from "../source/source.ts";
import type { Value } from "../value/value.ts";
import { type DictExpression, type Expression, partsOf } from "./expression.ts";
import { keyOf } from "./path.ts";
import { expressionsOf, type Step, stepsIn } from "./step.ts";
import type { Declarations, Surroundings } from "./surroundings.ts";
import type { Trigger } from "./trigger.ts";
import type { Type } from "./type.ts";

/** A declared field of the payload. */
export interface Field {
  readonly type: Type;
  /** A field without one is required. */
  readonly default: Value | undefined;
  readonly help: string;
  readonly span: Span;
}

export interface Variable {
  readonly value: Value;
  /** Text written in the file is code to a shell; what comes from anywhere else is data. */
  readonly origin: "file" | "option" | "capture";
}

/** What every front end makes of a file. */
export interface Workflow {
  /** The file name less its ending. */
  readonly id: string;
  readonly source: Source;
  readonly title: string;
  readonly description: string;
  readonly triggers: readonly Trigger[];
  /** A trigger whose settings need secrets or the environment. `settleTriggers` adds it to the others. */
  readonly unsettledTrigger?: { readonly parameters: DictExpression; settle(surroundings: Surroundings): Trigger };
  readonly expects: ReadonlyMap<string, Field>;
  /** As each run starts, with `--var` applied. */
  readonly variables: ReadonlyMap<string, Variable>;
  /** In a dialect whose variables are expressions, these stand in place of `variables`. */
  readonly declarations?: Declarations;
  /** The set of secrets that steps read unless they pick another. */
  readonly environment: string;
  /** Milliseconds for the whole run. */
  readonly timeout?: number | undefined;
  /** The workflow to run when this one fails. */
  readonly errorHandler?: Name | undefined;
  /** Where private keys may come from, other than secrets. A run masks their values before its first step. */
  readonly keys?: readonly Expression[] | undefined;
  readonly body: Step;
  readonly returns?: Expression | undefined;
}

/** Every expression, at any depth, that a run may evaluate. */
export function expressionsIn(workflow: Workflow): Expression[] {
  const outermost = stepsIn(workflow.body).flatMap(expressionsOf);
  const declared = Object.values({ ...workflow.declarations }).flatMap((named) => [...named.values()]);
  return [...outermost, ...declared.map(({ value }) => value), ...(workflow.returns ? [workflow.returns] : [])].flatMap(
    partsOf,
  );
}

/** The path of each read of a secret, as far as it is written out: its name, then its key. */
export const secretsReadBy = (workflow: Workflow): (string | undefined)[][] =>
  expressionsIn(workflow).flatMap((each) =>
    each.kind === "read" && each.root === "secrets" ? [each.path.map(keyOf)] : [],
  );

/** Whether lines piped to the workflow should each start a run. */
export function takesPayload(workflow: Workflow): boolean {
  return workflow.expects.size > 0 || expressionsIn(workflow).some((each) => "root" in each && each.root === "payload");
}
