import { Failure, tryOrFailure } from "../../source/errors.ts";
import { MAX_DEPTH } from "../../source/limits.ts";
import { dictOf } from "../../value/dict.ts";
import { floatOf, intOf, isInt, toDouble } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";
import { decodeEscapes, numberOf } from "../lambda/literals.ts";
import { cutAt, splitAt, type Token } from "./lines.ts";

/** As much of a Python expression as annotations, defaults and decorators need. */
export type Term =
  | { readonly kind: "constant"; readonly value: Value }
  /** With its dots: `typing.Optional`. */
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "list" | "tuple" | "union"; readonly items: readonly Term[] }
  | { readonly kind: "subscript"; readonly name: string; readonly items: readonly Term[] }
  | CallTerm
  /** Only running it would tell. */
  | { readonly kind: "computed" };

export interface CallTerm {
  readonly kind: "call";
  readonly name: string;
  readonly items: readonly Term[];
  readonly keywords: ReadonlyMap<string, Term>;
}

const COMPUTED: Term = { kind: "computed" };
const WORDS = new Map<string, Value>([
  ["None", null],
  ["True", true],
  ["False", false],
]);

export function readTerm(tokens: readonly Token[], depth = 0): Term {
  const [first, last] = [tokens[0], tokens.at(-1)];
  if (!first || !last || depth > MAX_DEPTH) return COMPUTED;
  const read = (part: readonly Token[]): Term => readTerm(part, depth + 1);
  const members = splitAt(tokens, "|");
  if (members.length > 1) return { kind: "union", items: members.map(read) };
  if (last.kind !== "group") return readAtom(tokens);

  const parts = splitAt(last.tokens, ",");
  if (tokens.length === 1) {
    if (last.text === "[") return { kind: "list", items: parts.map(read) };
    if (last.text === "{") return parts.length === 0 ? { kind: "constant", value: dictOf([]) } : COMPUTED;
    const isTuple = parts.length === 0 || last.tokens.some(({ text }) => text === ",");
    return isTuple ? { kind: "tuple", items: parts.map(read) } : read(last.tokens);
  }
  const name = dottedName(tokens.slice(0, -1));
  if (name === undefined) return COMPUTED;
  if (last.text === "[") return { kind: "subscript", name, items: parts.map(read) };
  const items: Term[] = [];
  const keywords = new Map<string, Term>();
  for (const part of parts) {
    const [[keyword], value] = cutAt(part, "=");
    if (keyword && value) keywords.set(keyword.text, read(value));
    else if (keyword?.text === "**") keywords.set("**", COMPUTED);
    else items.push(read(part));
  }
  return { kind: "call", name, items, keywords };
}

export function dottedName(tokens: readonly Token[]): string | undefined {
  const alternates = tokens.every(({ kind, text }, index) => (index % 2 === 0 ? kind === "name" : text === "."));
  return alternates && tokens.length % 2 === 1 ? tokens.map(({ text }) => text).join("") : undefined;
}

function readAtom(tokens: readonly Token[]): Term {
  const name = dottedName(tokens);
  const value = name === undefined ? (textOf(tokens) ?? signedNumberOf(tokens)) : WORDS.get(name);
  if (value !== undefined) return { kind: "constant", value };
  return name === undefined ? COMPUTED : { kind: "name", name };
}

/** Strings that stand side by side are one. */
function textOf(tokens: readonly Token[]): string | undefined {
  const pieces = tokens.map(({ kind, text }) => (kind === "string" ? stringOf(text) : undefined));
  return pieces.includes(undefined) ? undefined : pieces.join("");
}

function stringOf(written: string): string | undefined {
  const [, prefix = "", , body] = /^([ru]?)("""|'''|"|')([^]*)\2$/i.exec(written) ?? [];
  if (body === undefined || /r/i.test(prefix)) return body;
  return unlessRefused(() => decodeEscapes(body));
}

function signedNumberOf(tokens: readonly Token[]): Value | undefined {
  const isNegative = tokens[0]?.text === "-";
  const [digits, surplus] = tokens.slice(isNegative ? 1 : 0);
  const size = digits?.kind === "number" && !surplus ? unlessRefused(() => numberOf(digits.text)) : undefined;
  if (size === undefined || !isNegative) return size;
  return isInt(size) ? intOf(-BigInt(size)) : floatOf(-toDouble(size));
}

/** What wflow cannot read is left for Python. */
function unlessRefused<T>(read: () => T): T | undefined {
  const result = tryOrFailure(read);
  return result instanceof Failure ? undefined : result;
}
