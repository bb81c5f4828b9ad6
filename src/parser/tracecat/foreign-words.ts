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
  ["true", "True"],
  ["false", "False"],
  ["null", "None"],
  ["none", "None"],
  ["**", "FN.pow(a, b)"],
  ["//", "int(a / b)"],
  ["len", "FN.length"],
]);

export function refuseForeignWord(word: string, span: Span): Failure {
  const instead = HABITS.get(word);
  if (instead) return new Failure(`expressions have no \`${word}\``, { span, hint: `write \`${instead}\`` });
  if (word === "FN") return new Failure("`FN` needs a function's name", { span, hint: "write `FN.name(...)`" });
  const near = word.length > 1 ? nearest(word, [...ROOTS.keys(), "FN", "True", "False", "None"]) : undefined;
  const hint = near ? `did you mean \`${near}\`?` : "put text in quotes; a path starts with a root such as `TRIGGER`";
  return new Failure(`unknown name \`${word}\``, { span, hint });
}
