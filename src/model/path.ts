import type { Span } from "../source/source.ts";
import type { Value } from "../value/value.ts";

/** One JSONPath step. It turns every match so far into zero or more matches. */
export type PathStep = { readonly span: Span } & (
  | { readonly kind: "key"; readonly key: string }
  | { readonly kind: "keys"; readonly keys: readonly string[] }
  | { readonly kind: "index"; readonly index: number }
  /** `[*]` */
  | { readonly kind: "items" }
  /** `.*` */
  | { readonly kind: "values" }
  | { readonly kind: "slice"; readonly start?: number; readonly end?: number; readonly step?: number }
  /** `..STEP` */
  | { readonly kind: "descend"; readonly step: PathStep }
  | { readonly kind: "filter"; readonly terms: readonly FilterTerm[] }
  | { readonly kind: "sort"; readonly fields: readonly SortField[] }
  | { readonly kind: "len" | "str" | "keyNames" | "sorted" | "parent" | "this" }
  | { readonly kind: "split"; readonly separator: string; readonly part: number | "all"; readonly limit: number }
  | { readonly kind: "sub"; readonly pattern: string; readonly replacement: string }
);

export type Path = readonly PathStep[];

export type FilterOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "=~";

/** With no comparison, it passes when the path matches anything. */
export interface FilterTerm {
  readonly path: Path;
  readonly comparison?: { readonly operator: FilterOperator; readonly value: Value };
}

export interface SortField {
  readonly path: Path;
  readonly descending: boolean;
}

/** The key that a step names, if it names exactly one. */
export const keyOf = (step: PathStep | undefined): string | undefined => (step?.kind === "key" ? step.key : undefined);

/** Whether the path gives a list however many values match. */
export const alwaysGivesList = (path: Path): boolean =>
  path.some((step) => (step.kind === "descend" ? alwaysGivesList([step.step]) : /^(items|filter)$/.test(step.kind)));
