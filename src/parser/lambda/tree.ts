import type { Name, Span } from "../../source/source.ts";
import type { Value } from "../../value/value.ts";

/** The syntax tree of a Python lambda. */

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

export interface LambdaTerm extends Node<"lambda"> {
  readonly params: readonly { readonly name: string; readonly fallback: Term | undefined }[];
  readonly body: Term;
}

/** A field of an f-string. */
export interface FieldTerm extends Node<"field"> {
  /** Filled in once the text around the string is parsed. */
  value: Term;
  readonly conversion: string | undefined;
  readonly spec: Term;
}

/** `a < b <= c` */
export interface ComparisonTerm extends Node<"comparison"> {
  readonly first: Term;
  readonly links: readonly { readonly operator: string; readonly operand: Term }[];
}

/** `key: value`, or `**value` when it has no key. */
export interface Pair {
  readonly key: Term | undefined;
  readonly value: Term;
}

export interface CallTerm extends Node<"call"> {
  readonly callee: Term;
  readonly args: readonly Term[];
  readonly keywords: readonly Pair[];
}

/** What a `for` binds: a name, or the parts of a sequence, one of which may take the rest. */
export type Target = string | { readonly parts: readonly Target[]; readonly restAt: number | undefined };

export interface Clause {
  readonly target: Target;
  readonly source: Term;
  readonly tests: readonly Term[];
}

export interface ComprehensionTerm extends Node<"comprehension"> {
  readonly into: "list" | "set" | "dict" | "generator";
  /** For a dict, a tuple of the key and the value. */
  readonly element: Term;
  readonly clauses: readonly Clause[];
}

export type Term =
  | (Node<"constant"> & { readonly value: Value })
  | (Node<"name"> & { readonly name: string })
  | (Node<"list" | "tuple" | "set" | "text"> & { readonly items: readonly Term[] })
  | (Node<"dict"> & { readonly pairs: readonly Pair[] })
  | (Node<"unary"> & { readonly operator: string; readonly operand: Term })
  | (Node<"binary"> & { readonly operator: string; readonly left: Term; readonly right: Term })
  | (Node<"conditional"> & { readonly test: Term; readonly whenTrue: Term; readonly whenFalse: Term })
  | (Node<"index"> & { readonly owner: Term; readonly index: Term })
  | (Node<"slice"> & { readonly owner: Term; readonly bounds: readonly (Term | undefined)[] })
  | (Node<"attribute"> & { readonly owner: Term; readonly name: Name })
  | ComparisonTerm
  | CallTerm
  | ComprehensionTerm
  | FieldTerm
  | LambdaTerm;

export const constant = (value: Value, span: Span): Term => ({ kind: "constant", value, span });
