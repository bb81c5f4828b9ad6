import type { Name, Span } from "../source/source.ts";
import type { Value } from "../value/value.ts";
import type { DictExpression, Expression } from "./expression.ts";

interface StepBase<Kind extends string> {
  readonly kind: Kind;
  /** The name by which mocks, records and other steps know it. */
  readonly ref: string;
  readonly span: Span;
  /** Why the step never runs, if it never does. It is still checked. */
  readonly disabled?: string | undefined;
}

/** An action and its arguments. */
export interface Invocation {
  readonly action: Name;
  readonly args: DictExpression;
  /** Where a missing argument is reported. */
  readonly argsSpan: Span;
}

/** `for var.NAME in COLLECTION` */
export interface Iteration {
  readonly name: readonly string[];
  /** Gives a list. */
  readonly collection: Expression;
  readonly span: Span;
}

/** All times are expressions that give milliseconds. */
export interface RetryPolicy {
  /** In all; `Infinity` for no limit. */
  readonly attempts: number | Expression;
  readonly pause?: Expression | undefined;
  /** When set, each pause is twice the last, up to this many milliseconds. */
  readonly doublesUpTo?: number | undefined;
  /** For one attempt. */
  readonly timeout?: Expression | undefined;
  /** The step runs again after each success until this holds. */
  readonly until?: Expression | undefined;
}

/** A wait for a person: an approval before the step's work, or a response after it. */
export interface Interaction {
  readonly type: "approval" | "response";
  readonly span: Span;
  /** Milliseconds. */
  readonly timeout: number | undefined;
  readonly message?: Expression | undefined;
  /** When this holds, an approval is not asked for. */
  readonly waivedIf?: Expression | undefined;
}

/** The name under which a mock answers a step's interaction. */
export const answerRefOf = (ref: string): string => `${ref}.interaction`;

/** An expression that must be true, or the state that the run must be in so far. */
export type GuardTest = Expression | "success" | "failure" | "always";

/** It holds when each test does, tried in order. Only with `failure` or `always` is it tried after a failure. */
export type Guard = readonly GuardTest[];

/** What the members of a series have, and a series itself. */
interface Guarded {
  readonly guard?: Guard | undefined;
  /** What its `parameters` root reads. In a call that has them, each argument is evaluated once, and null is absent. */
  readonly parameters?: DictExpression | undefined;
}

export interface CallStep extends StepBase<"call">, Invocation, Guarded {
  /** Several advance together, and stop with the shortest. */
  readonly forEach?: readonly Iteration[] | undefined;
  readonly retry?: RetryPolicy | undefined;
  /** Milliseconds to wait before the first attempt. */
  readonly delay?: Expression | undefined;
  readonly interaction?: Interaction | undefined;
  /** The variable that takes the result. */
  readonly capture?: Name | undefined;
  /** Picks the set of secrets. */
  readonly environment?: Expression | undefined;
  /** Hides the result from records and traces, though not from later steps. */
  readonly maskOutput?: boolean | undefined;
  /** After a failure the sequence goes on, and the run still fails at its end. */
  readonly continuesOnError?: boolean | undefined;
  /** In a series: its failure does not fail the run. */
  readonly isOptional?: true | Expression | undefined;
  /** In a series: it runs whether or not its guard holds, which it reads as `locals`. `stop` then skips the rest. */
  readonly onFalse?: "stop" | "continue" | undefined;
  /** Gives the text under which its effect is performed once, across all runs. */
  readonly idempotencyKey?: Expression | undefined;
  /** Gives its result, from the `outputs` of its action. */
  readonly shape?: Expression | undefined;
  /** The private keys in its action's result, which later steps use. */
  readonly keysIn?: ((result: Value) => readonly string[]) | undefined;
  /** It runs inside a template, as part of the step that calls that. Traces show it, and records do not. */
  readonly isPart?: boolean | undefined;
}

export interface SequenceStep extends StepBase<"sequence"> {
  readonly steps: readonly Step[];
}

/** Guarded steps, one after another. Unlike a sequence, it gives each a verdict, also after a failure. */
export interface SeriesStep extends StepBase<"series">, Guarded {
  /** For the trace: "the block `payouts`". */
  readonly label: string;
  /** Their refs are unique in the whole tree. */
  readonly members: readonly (CallStep | SeriesStep)[];
}

export interface RepeatStep extends StepBase<"repeat"> {
  readonly count: number;
  readonly steps: readonly Step[];
}

export interface BranchStep extends StepBase<"branch"> {
  /** An action, as a test may have to look at the world. */
  readonly test: Invocation;
  readonly negated: boolean;
  readonly steps: readonly Step[];
  readonly otherwise: readonly Step[];
}

export interface Edge {
  readonly from: Name;
  readonly on: "success" | "error";
}

export interface GraphNode {
  readonly step: Step;
  readonly edges: readonly Edge[];
  /** Where a fault in the edges as a whole is reported. */
  readonly edgesSpan: Span;
  /** Whether all edges must be live, or one is enough. Either way the node waits for all. */
  readonly join: "all" | "any";
  readonly guard?: Expression | undefined;
}

/** Its nodes stand as written. Control actions among them bound scopes, which `ScopeIndex` finds. */
export interface GraphStep extends StepBase<"graph"> {
  readonly nodes: readonly GraphNode[];
}

export type Step = CallStep | SequenceStep | SeriesStep | RepeatStep | BranchStep | GraphStep;

export function childStepsOf(step: Step): readonly Step[] {
  switch (step.kind) {
    case "call":
      return [];
    case "branch":
      return [...step.steps, ...step.otherwise];
    case "series":
      return step.members;
    case "graph":
      return step.nodes.map((node) => node.step);
    case "sequence":
    case "repeat":
      return step.steps;
  }
}

/** A step and all those inside it, each once, in the order written. */
export function stepsIn(root: Step, { withDisabled = false } = {}): Step[] {
  const found = new Set<Step>();
  const visit = (step: Step): void => {
    if (found.has(step) || (step.disabled && !withDisabled)) return;
    found.add(step);
    for (const child of childStepsOf(step)) visit(child);
  };
  visit(root);
  return [...found];
}

export function invocationOf(step: Step): Invocation | undefined {
  if (step.kind === "call") return step;
  return step.kind === "branch" ? step.test : undefined;
}

const guardedBy = ({ guard = [], parameters }: Guarded): Expression[] =>
  [...guard, parameters].filter((each) => typeof each === "object");

/** The expressions that say how a step is tried, and what its failure means. */
export const policyOf = ({ retry, isOptional }: CallStep): Expression[] =>
  [retry?.timeout, retry?.pause, retry?.attempts, isOptional].filter((each) => typeof each === "object");

/** The expressions of a step itself, not those of the steps inside it. */
export function expressionsOf(step: Step): Expression[] {
  switch (step.kind) {
    case "call": {
      const { args, forEach = [], retry, delay, environment, interaction } = step;
      const collections = forEach.map(({ collection }) => collection);
      const all = [args, ...collections, delay, environment, retry?.until];
      const rest = [interaction?.message, interaction?.waivedIf, step.idempotencyKey, step.shape, ...policyOf(step)];
      return [...new Set([...all, ...rest, ...guardedBy(step)])].filter((each) => each !== undefined);
    }
    case "series":
      return guardedBy(step);
    case "branch":
      return [step.test.args];
    case "graph":
      return step.nodes.flatMap(({ guard }) => guard ?? []);
    case "sequence":
    case "repeat":
      return [];
  }
}
