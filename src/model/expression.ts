import type { MappedText } from "../source/mapped-text.ts";
import type { Name, Span } from "../source/source.ts";
import { dictOf, type Entry, isDict } from "../value/dict.ts";
import { isList, type Value } from "../value/value.ts";
import type { Path } from "./path.ts";

/** What an expression can read. Each dialect has its own names for these. */
export type Root =
  | "payload"
  /** The entries of finished steps, by ref. */
  | "steps"
  | "variables"
  | "resources"
  /** The own parameters of the step or trigger being evaluated, each evaluated at its first use. */
  | "parameters"
  /** The result that a step's `shape` works on. */
  | "outputs"
  | "secrets"
  /** The process's environment variables. */
  | "environment"
  /** Facts about the run. */
  | "run"
  /** Loop variables. */
  | "locals"
  /** The arguments of the template or step being evaluated. */
  | "inputs"
  /** The entries of a template's earlier steps. */
  | "template-steps";

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

export interface Literal extends Node<"literal"> {
  readonly value: Value;
  /** For text: the way back to where each part of it is written. */
  readonly mapped?: MappedText;
}

export interface ListExpression extends Node<"list"> {
  readonly items: readonly Expression[];
}

export interface DictExpression extends Node<"dict"> {
  readonly entries: readonly { readonly key: Expression; readonly value: Expression }[];
}

/** The text forms of its parts, joined. As a `command`, parts that arrive at run time stay apart from the code. */
export interface TextExpression extends Node<"text" | "command"> {
  readonly parts: readonly Expression[];
}

/** A path from a root. What is missing reads as null. */
export interface Read extends Node<"read"> {
  readonly root: Root;
  /** The root as the dialect spells it. */
  readonly rootName: string;
  readonly path: Path;
}

/** `{{name}}`. Unlike a `Read`, it fails when there is nothing to fill it with. */
export interface Placeholder extends Node<"placeholder"> {
  readonly root: "variables" | "environment" | "payload";
  readonly name: Name;
  /** The name less its root, split where it selects. */
  readonly keys: readonly string[];
  /** Spliced into a command as code, whatever its source. */
  readonly raw: boolean;
}

/** A function call; as an `operation`, an operator or cast. The language defines both by name. */
export interface Call extends Node<"call" | "operation"> {
  readonly name: Name;
  readonly args: readonly Expression[];
  /** Called once for each position of its list arguments. */
  readonly mapped?: boolean;
}

/** Gives the operand that decides it, and evaluates no more than that. */
export interface Logical extends Node<"and" | "or"> {
  readonly left: Expression;
  readonly right: Expression;
}

export interface Conditional extends Node<"conditional"> {
  readonly test: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

/** A dict of every variable that a step has captured. */
export type Captures = Node<"captures">;

/** Stands for text that did not parse and has been reported, so that nothing resting on it is reported again. */
export type Invalid = Node<"invalid">;

export type Expression =
  | Literal
  | ListExpression
  | DictExpression
  | TextExpression
  | Read
  | Placeholder
  | Call
  | Logical
  | Conditional
  | Captures
  | Invalid;

export const literal = (value: Value, span: Span): Literal => ({ kind: "literal", value, span });

export const operation = (name: string, args: readonly Expression[], span: Span): Call => ({
  kind: "operation",
  name: { text: name, span },
  args,
  span,
});

export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "list":
      return expression.items;
    case "dict":
      return expression.entries.flatMap(({ key, value }) => [key, value]);
    case "text":
    case "command":
      return expression.parts;
    case "call":
    case "operation":
      return expression.args;
    case "and":
    case "or":
      return [expression.left, expression.right];
    case "conditional":
      return [expression.test, expression.whenTrue, expression.whenFalse];
    default:
      return [];
  }
}

/** An expression and all those inside it, in the order written. */
export function partsOf(expression: Expression): Expression[] {
  const parts: Expression[] = [];
  const visit = (part: Expression): void => {
    parts.push(part);
    for (const operand of operandsOf(part)) visit(operand);
  };
  visit(expression);
  return parts;
}

/** The value of an expression that is written out in full; undefined when any of it is computed. */
export function constantOf(expression: Expression): Value | undefined {
  if (expression.kind === "literal") return expression.value;
  if (expression.kind === "list") {
    const items = expression.items.map(constantOf);
    return items.every((item) => item !== undefined) ? items : undefined;
  }
  if (expression.kind !== "dict") return undefined;
  const entries: Entry[] = [];
  for (const entry of expression.entries) {
    const key = constantOf(entry.key);
    if (key === undefined || isList(key) || isDict(key)) return undefined;
    const value = constantOf(entry.value);
    if (value === undefined) return undefined;
    entries.push([key, value]);
  }
  return dictOf(entries);
}

/** The value written under a literal key. */
export function entryOf(dict: DictExpression, name: string): Expression | undefined {
  return dict.entries.find(({ key }) => key.kind === "literal" && key.value === name)?.value;
}
