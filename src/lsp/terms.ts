import { knownKeysOf } from "../checker/types/paths.ts";
import type { ActionDefinition, ActionParameter, ActionParameters } from "../model/action.ts";
import type { Language } from "../model/language.ts";
import type { TypeWords } from "../model/plain-words.ts";
import { unionOf } from "../model/type-algebra.ts";
import { membersOf, type Type } from "../model/type.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import type { Files } from "../source/files.ts";
import type { Source, Span } from "../source/source.ts";
import { signatureOf } from "../stdlib/function-signature.ts";
import { writeJson } from "../value/json-write.ts";

/** Something that can be written at a place. */
export interface Term {
  readonly name: string;
  readonly kind: "key" | "action" | "function" | "step" | "variable" | "field" | "value" | "file";
  readonly type?: Type | undefined;
  /** By default its name and type. */
  readonly signature?: string | undefined;
  /** Markdown. */
  readonly help?: string | undefined;
  readonly definition?: Span | undefined;
  /** What completion writes after the name, such as a key's colon. */
  readonly suffix?: string | undefined;
  /** It can be explained but is not offered, as a key that its map has already. */
  readonly isHidden?: boolean | undefined;
  /** What may follow it and a dot; by default the fields of its type. */
  readonly members?: (() => readonly Term[]) | undefined;
}

/** The word at the cursor, which may be empty, and all that could stand in its place, likeliest first. */
export interface Sight {
  readonly word: Span;
  readonly terms: readonly Term[];
}

/** A sight, and how its file's dialect names types. */
export interface WordedSight extends Sight {
  readonly typeWords: TypeWords;
}

/** The characters around an offset that each match a pattern. */
export function wordAt(source: Source, offset: number, character: RegExp): Span {
  let [start, end] = [offset, offset];
  while (start > 0 && character.test(source.text.charAt(start - 1))) start--;
  while (end < source.text.length && character.test(source.text.charAt(end))) end++;
  return source.span(start, end);
}

export function fieldsOf(type: Type): Term[] {
  const owners = membersOf(type).filter((member) => member.kind === "object");
  return knownKeysOf(type).map((name) => ({
    name,
    kind: "field",
    type: unionOf(owners.flatMap(({ fields }) => fields.get(name) ?? [])),
  }));
}

/** The values of a type, where they are few. `booleans` is how the dialect spells those. */
export function valuesOf(type: Type | undefined, booleans: readonly string[]): Term[] {
  const names = (type ? membersOf(type) : []).flatMap((member) =>
    member.kind === "enum" ? member.members : member.kind === "bool" ? booleans : [],
  );
  return names.map((name) => ({ name, kind: "value" }));
}

/** It stands in code, where a backtick cannot. */
export const typeText = (type: Type, words: TypeWords): string => words.type(type).replaceAll("`", '"');

function parameterText(name: string, { type, default: fallback }: ActionParameter, words: TypeWords): string {
  return `${name}: ${typeText(type, words)}${fallback === undefined ? ", required" : ` = ${writeJson(fallback)}`}`;
}

export function parameterTerm(name: string, parameter: ActionParameter, words: TypeWords): Term {
  return {
    name,
    kind: "key",
    type: parameter.type,
    signature: parameterText(name, parameter, words),
    help: parameter.help,
  };
}

export const listParameters = (params: ActionParameters, words: TypeWords): string =>
  Object.entries(params)
    .map(([name, parameter]) => `- \`${parameterText(name, parameter, words)}\` ${parameter.help}`)
    .join("\n");

export function actionTerm(name: string, action: ActionDefinition, files: Files, words: TypeWords): Term {
  const { help, params, returns, unavailable, about } = action;
  const [, file, line = "1"] = /^(.+?)(?::(\d+))?$/.exec(about?.["source"] ?? "") ?? [];
  return {
    name,
    kind: "action",
    signature: typeof returns === "object" ? `${name} -> ${typeText(returns, words)}` : name,
    help: [unavailable?.message ?? help, listParameters(params, words)].filter(Boolean).join("\n\n"),
    definition: file === undefined ? undefined : startOf(file, files, Number(line)),
  };
}

export const functionTerms = ({ functions }: Language): Term[] =>
  [...functions.keys()].sort().flatMap((name) => {
    const definition = functions.get(name);
    return definition
      ? { name, kind: "function", signature: signatureOf(name, definition), help: definition.help }
      : [];
  });

/** Undefined for a file that cannot be read. */
export function startOf(file: string, files: Files, line = 1): Span | undefined {
  const source = tryOrFailure(() => files.read(file));
  return source instanceof Failure ? undefined : source.span(source.lineSpan(line).start);
}
