import type { IToken } from "chevrotain";
import * as T from "../../lexer/tracecat-tokens.ts";
import { Failure } from "../../source/errors.ts";
import type { Span } from "../../source/source.ts";
import { nearest } from "../../source/suggest.ts";
import { ROOTS } from "./roots.ts";

/** What people write out of habit from other languages, and what this one has instead. */
const HABITS = new Map([
  ["and", "&&"],
  ["or", "||"],
  ["!", "not"],
  ["=", "=="],
  ["===", "=="],
  ["!==", "!="],
  ["true", "True"],
  ["false", "False"],
  ["null", "None"],
  ["none", "None"],
  ["**", "FN.pow(a, b)"],
  ["//", "int(a / b)"],
  ["len", "FN.length"],
]);

/** The same, for characters that start no token. */
export const STRAY_HINTS = new Map([
  ["?", "write `A if TEST else B`, or `A || B` for a fallback"],
  ["|", "there are no filters, so call a function: `FN.name(value)`; or did you mean `||`?"],
  ["&", "write `&&`"],
  [".", 'only a root\'s path has dots; elsewhere, index with `["name"]` or `[0]`'],
  ["$", "inside `${{ }}`, write the path alone"],
]);

/** Throws a `Failure` at the first thing that is written as in another language. */
export function refuseHabits(tokens: readonly IToken[], spanOf: (token: IToken) => Span): void {
  for (const [index, token] of tokens.entries()) {
    const next = tokens[index + 1];
    if (token.tokenType === T.Foreign)
      throw refuseWord(
        token.image,
        spanOf(token),
        hintFromPlace(token, tokens.slice(Math.max(index - 2, 0), index), next),
      );
    if (token.tokenType === T.RootedPath && next?.tokenType === T.OpenParen)
      throw new Failure("a value has no methods", { span: spanOf(next), hint: "call a function: `FN.name(value)`" });
  }
}

/** What a bare name was meant as, where the tokens around it tell. */
function hintFromPlace(name: IToken, before: readonly IToken[], next: IToken | undefined): string | undefined {
  const [path, previous] = [before.at(-2), before.at(-1)];
  if (next?.image === "(") return "a function's name starts with `FN.`; `wflow functions` lists them";
  if (next?.image === "=" && /^[(,]$/.test(previous?.image ?? "")) return "arguments go by position alone";
  if (previous?.tokenType === T.For) return `a loop's variable is written \`var.${name.image}\``;
  const followsHyphen = path?.tokenType === T.RootedPath && previous?.image === "-";
  return followsHyphen && name.startOffset === path.startOffset + path.image.length + 1
    ? 'a key with `-` in it needs quotes: `["a-b"]`'
    : undefined;
}

function refuseWord(word: string, span: Span, placeHint: string | undefined): Failure {
  const instead = HABITS.get(word);
  if (instead) return new Failure(`expressions have no \`${word}\``, { span, hint: `write \`${instead}\`` });
  if (word === "FN") return new Failure("`FN` needs a function's name", { span, hint: "write `FN.name(...)`" });
  const near = word.length > 1 ? nearest(word, [...ROOTS.keys(), "FN", "True", "False", "None"]) : undefined;
  const hint = near ? `did you mean \`${near}\`?` : "put text in quotes; a path starts with a root such as `TRIGGER`";
  return new Failure(`unknown name \`${word}\``, { span, hint: placeHint ?? hint });
}
