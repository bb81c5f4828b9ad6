import { t, type Type } from "../../model/type.ts";
import type { Value } from "../../value/value.ts";
import { topLevelLines } from "./lines.ts";
import type { ModuleOutline } from "./outline.ts";
import { readTerm, type Term } from "./terms.ts";

export interface Annotation {
  readonly type: Type;
  readonly help?: string | undefined;
  /** The only values allowed, for a `Literal` that is not all text. */
  readonly choices?: readonly Value[] | undefined;
}

const UNCHECKED: Annotation = { type: t.any };

/** An alias may name itself, as one for JSON does. What lies deeper than this goes unchecked. */
const DEEPEST = 8;

const PLAIN_TYPES = new Map<string, Type>([
  ["str", t.str],
  ["int", t.int],
  ["float", t.float],
  ["bool", t.bool],
  ["datetime", t.boxed("datetime")],
  ["list", t.list(t.any)],
  ["List", t.list(t.any)],
  ["dict", t.dict()],
  ["Dict", t.dict()],
]);

export function readAnnotation(term: Term | undefined, module: ModuleOutline, depth = 0): Annotation {
  if (!term || depth > DEEPEST) return UNCHECKED;
  const read = (inner: Term | undefined): Annotation => readAnnotation(inner, module, depth + 1);
  const resolved = module.resolve(term);
  switch (resolved.kind) {
    case "constant":
      if (typeof resolved.value === "string") return read(readTerm(topLevelLines(`(${resolved.value})`)[0] ?? []));
      return resolved.value === null ? { type: t.none } : UNCHECKED;
    case "name":
      return { type: PLAIN_TYPES.get(lastName(resolved.name, module)) ?? t.any };
    case "union":
      return unionOf(resolved.items.map(read));
    case "subscript":
      return readGeneric(lastName(resolved.name, module), resolved.items, module, read);
    default:
      return UNCHECKED;
  }
}

/** `typing.Optional` and `Optional` are one. */
export const lastName = (name: string, module: ModuleOutline): string => module.qualify(name).replace(/^.*\./, "");

function readGeneric(
  name: string,
  items: readonly Term[],
  module: ModuleOutline,
  read: (term: Term | undefined) => Annotation,
): Annotation {
  const [first, ...rest] = items;
  switch (name) {
    case "list":
    case "List":
      return { type: t.list(read(first).type) };
    case "dict":
    case "Dict":
      return { type: t.dict(read(rest[0]).type, read(first).type) };
    case "Optional":
      return unionOf([read(first), { type: t.none }]);
    case "Union":
      return unionOf(items.map(read));
    case "Literal":
      return literalOf(items.map((item) => module.valueOf(item)));
    case "Annotated": {
      const inner = read(first);
      return { ...inner, help: rest.map((note) => helpIn(note, module)).find(Boolean) ?? inner.help };
    }
    default:
      return UNCHECKED;
  }
}

function unionOf(members: readonly Annotation[]): Annotation {
  const help = members.find((member) => member.help)?.help;
  if (members.some(({ type }) => type.kind === "any")) return { type: t.any, help };
  const [only, ...others] = members.filter(({ type }) => type.kind !== "none");
  const choices = others.length === 0 && only?.choices ? [...only.choices, null] : undefined;
  return { type: t.union(...members.map(({ type }) => type)), help, choices };
}

function literalOf(values: readonly (Value | undefined)[]): Annotation {
  if (!values.every((value) => value !== undefined)) return UNCHECKED;
  const words = values.filter((value) => typeof value === "string");
  if (words.length === values.length) return { type: t.enum(...words) };
  const typeOf = (value: Value): Type =>
    value === null ? t.none : typeof value === "string" ? t.str : typeof value === "boolean" ? t.bool : t.int;
  return { type: t.union(...new Set(values.map(typeOf))), choices: values };
}

function helpIn(note: Term, module: ModuleOutline): string | undefined {
  const call = module.resolve(note);
  if (call.kind !== "call") return undefined;
  return module.textOf(lastName(call.name, module) === "Doc" ? call.items[0] : call.keywords.get("description"));
}
