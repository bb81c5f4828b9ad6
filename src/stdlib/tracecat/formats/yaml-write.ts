import { yaml11 } from "../../../parser/yaml/scalars.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";
import { type Dict, dictEntries, type Entry, isDict } from "../../../value/dict.ts";
import { writeJson } from "../../../value/json-write.ts";
import { isFloat } from "../../../value/number.ts";
import { hexEscape } from "../../../value/python-escapes.ts";
import { isList, type Value } from "../../../value/value.ts";
import { childrenOf } from "../../../value/walk.ts";
import { compare } from "../../python/compare.ts";
import { toText } from "../../python/text.ts";
import { CalendarDate, DateTime, TimeValue } from "../../python/time/values.ts";
import { Lines } from "./lines.ts";
import { YAML_TIMESTAMP } from "./yaml-read.ts";

/** Text that YAML would take for its own syntax. */
const NOT_PLAIN = /^(?:[ #,[\]{}&*!|>'"%@`]|[-?](?: |$)|---|\.\.\.|(?:=|<<)$)|:(?: |$)| (?:#|$)/;

const ESCAPES: Readonly<Record<string, string>> = {
  "\0": "\\0",
  "\x07": "\\a",
  "\b": "\\b",
  "\t": "\\t",
  "\n": "\\n",
  "\v": "\\v",
  "\f": "\\f",
  "\r": "\\r",
  "\x1b": "\\e",
  '"': '\\"',
  "\\": "\\\\",
  "\x85": "\\N",
  "\xa0": "\\_",
  "\u2028": "\\L",
  "\u2029": "\\P",
};

/** From this length, a key goes on a line of its own after `?`. */
const LONG_KEY = 128;

function textScalar(text: string): string {
  if (/[^ -~]/.test(text))
    return `"${text.replaceAll(/["\\]|[^ -~]/gu, (each) => ESCAPES[each] ?? hexEscape(each, "upper"))}"`;
  const readsBack = !NOT_PLAIN.test(text) && !YAML_TIMESTAMP.test(text) && yaml11(text) === text;
  return readsBack ? text : `'${text.replaceAll("'", "''")}'`;
}

/** Also an empty list or dict. */
function scalar(value: Value): string {
  if (typeof value === "string") return textScalar(value);
  if (value instanceof DateTime || value instanceof CalendarDate) return value.toString();
  if (value instanceof TimeValue) return textScalar(value.isoText());
  if (!isFloat(value)) return writeJson(value);
  // In YAML 1.1 every float has a point.
  return toText(value)
    .replace(/inf|nan/, ".$&")
    .replace(/^(-?\d)e/, "$1.0e");
}

/** Keys that have no order stay as they are. */
function sortedEntries(dict: Dict): Entry[] {
  const entries = dictEntries(dict);
  const sorted = tryOrFailure(() => entries.toSorted(([a], [b]) => compare(a, b)));
  return sorted instanceof Failure ? entries : sorted;
}

/** PyYAML's `dump`, less its folding and anchors. */
export function writeYaml(root: Value): string {
  const lines = new Lines();

  /** `lead` starts the value's first line, and as many spaces start each of the others. */
  function write(value: Value, lead: string): void {
    if (!childrenOf(value)?.length) return lines.add(lead + scalar(value));
    const indent = " ".repeat(lead.length);
    if (isList(value)) value.forEach((item, index) => write(item, `${index === 0 ? lead : indent}- `));
    if (isDict(value))
      sortedEntries(value).forEach((entry, index) => writeEntry(entry, index === 0 ? lead : indent, indent));
  }

  function writeEntry([key, value]: Entry, lead: string, indent: string): void {
    const name = scalar(key);
    if (name.length >= LONG_KEY) {
      lines.add(`${lead}? ${name}`);
      write(value, `${indent}: `);
    } else if (childrenOf(value)?.length) {
      lines.add(`${lead}${name}:`);
      write(value, isList(value) ? indent : `${indent}  `);
    } else lines.add(`${lead}${name}: ${scalar(value)}`);
  }

  write(root, "");
  return `${lines.joined()}\n`;
}
