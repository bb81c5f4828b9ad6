import type { ActionDefinition, Arguments } from "../../model/action.ts";
import type { TypeWords } from "../../model/plain-words.ts";
import type { Type } from "../../model/type.ts";
import { shorten } from "../../source/wording.ts";
import { Command } from "../../value/command.ts";
import { dictEntries, isDict } from "../../value/dict.ts";
import { jsonKey, writeJson } from "../../value/json-write.ts";
import { Unknown } from "../../value/unknown.ts";
import { isList, type Value } from "../../value/value.ts";

/** JSON spaced for reading, in which an unknown stands unquoted so that it cannot pass for text. */
export function showValue(value: Value): string {
  if (value instanceof Unknown && value.outline === undefined) return value.toString();
  if (isList(value)) return `[${value.map(showValue).join(", ")}]`;
  if (!isDict(value)) return writeJson(value);
  const entries = dictEntries(value).map(([key, item]) => `${writeJson(jsonKey(key))}: ${showValue(item)}`);
  return `{${entries.join(", ")}}`;
}

/** Of a parameter or a payload's field: `int = 2`, or `int, required`. */
export function showTypeAndDefault(
  { type, default: fallback }: { type: Type; default?: Value | undefined },
  words: TypeWords,
): string {
  return words.type(type) + (fallback === undefined ? ", required" : ` = ${showValue(fallback)}`);
}

/** Text goes without quotes unless they are needed to see where it starts and ends. A command always does. */
function showBare(value: Value, action: ActionDefinition): string {
  const isText = typeof value === "string" || value instanceof Unknown || value instanceof Command;
  const isCommand = action.kind === "effect" && action.effect === "process";
  return isText && (isCommand || /^\S(?:.*\S)?$/.test(String(value))) ? String(value) : showValue(value);
}

/** An action's name and its leading arguments: `core.http_request GET https://...`. */
export function showHeadline(action: ActionDefinition, args: Arguments): string {
  const leading = (action.headline ?? []).flatMap((name) =>
    args[name] === undefined ? [] : showBare(args[name], action),
  );
  return [action.name, ...leading].join(" ");
}

/** The other arguments, one a line. Those of an effect are never cut short, as they are what a reader must vet. */
export function showArguments(action: ActionDefinition, args: Arguments): string[] {
  return Object.entries(args)
    .filter(([name]) => !action.headline?.includes(name))
    .map(([name, value]) => `${name} ${action.kind === "pure" ? shorten(showValue(value), 200) : showValue(value)}`);
}
