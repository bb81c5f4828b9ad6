import { type Expression, literal, operation, type Read, type Root } from "../../model/expression.ts";
import type { PathStep } from "../../model/path.ts";
import { Failure } from "../../source/errors.ts";
import type { Span } from "../../source/source.ts";
import { nearest } from "../../source/suggest.ts";

export const ROOTS: ReadonlyMap<string, Root> = new Map([
  ["variables", "variables"],
  ["var", "variables"],
  ["resources", "resources"],
  ["steps", "steps"],
  ["trigger", "payload"],
  ["secrets", "secrets"],
  ["env", "environment"],
  ["params", "parameters"],
  ["outputs", "outputs"],
]);

/** From loosest to tightest. Of an operator's spellings, the first is the name that the language knows it by. */
// oxfmt-ignore
const LEVELS = [
  [["||", "or"]],
  [["&&", "and"]],
  [["==", "eq"], ["!=", "≠", "neq"]],
  [["<", "lt"], ["<=", "≤", "lte"], [">", "gt"], [">=", "≥", "gte"]],
  [["+"], ["-"]],
  [["*"], ["/"], ["%"]],
];

export const ORDERING_LEVEL = 3;

export const OPERATORS: ReadonlyMap<string, { readonly name: string; readonly level: number }> = new Map(
  LEVELS.flatMap((operators, level) =>
    operators.flatMap((spellings) => spellings.map((each) => [each, { name: spellings[0] ?? each, level }] as const)),
  ),
);

export function combine(spelling: string, left: Expression, right: Expression, span: Span): Expression {
  const name = OPERATORS.get(spelling)?.name ?? spelling;
  if (name === "||") return { kind: "or", left, right, span };
  return name === "&&" ? { kind: "and", left, right, span } : operation(name, [left, right], span);
}

/** Throws a `Failure` for a word that is no root. */
export function readOf(rootName: string, span: Span, ...path: PathStep[]): Read {
  const root = ROOTS.get(rootName);
  if (root) return { kind: "read", root, rootName, path, span };
  const near = nearest(rootName, [...ROOTS.keys(), "true", "false", "null"]);
  throw new Failure(`\`${rootName}\` is not a root`, {
    span,
    hint: near ? `did you mean \`${near}\`?` : `a variable is written \`$${rootName}\`, and text \`'${rootName}'\``,
  });
}

/** `$NAME`. The name's span leaves the `$` out. */
export const variableRead = (key: string, span: Span, nameSpan: Span): Read =>
  readOf("variables", span, { kind: "key", key, span: nameSpan });

/** A member that is written out lengthens a path, so that `check` can follow it and a run reads no more than it must. */
export function memberOf(value: Expression, key: Expression, span: Span): Expression {
  if (value.kind === "read" && key.kind === "literal" && typeof key.value === "string")
    return { ...value, path: [...value.path, { kind: "key", key: key.value, span: key.span }], span };
  return operation("[]", [value, key], span);
}

export function prefixed(operator: string, operand: Expression, span: Span): Expression {
  if (operator !== "-") return operation("!", [operand], span);
  const isPlainNumber = operand.kind === "literal" && typeof operand.value === "number";
  return isPlainNumber ? literal(0 - Number(operand.value), span) : operation("unary -", [operand], span);
}

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

/** The text between the quotes. An escape that means nothing keeps its backslash. */
export const unquote = (quoted: string): string =>
  quoted
    .slice(1, -1)
    .replaceAll(/\\(?:u([\da-fA-F]{4})|([nrtbf\\/'"]))/g, (_, code: string | undefined, mark: string) =>
      code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPES[mark] ?? mark),
    );
