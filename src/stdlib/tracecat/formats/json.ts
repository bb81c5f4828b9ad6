import { Failure, tryOrFailure } from "../../../source/errors.ts";
import { dictEntries, isDict } from "../../../value/dict.ts";
import { readJson } from "../../../value/json-read.ts";
import { jsonKey, writeJson } from "../../../value/json-write.ts";
import { checkShape } from "../../../value/size.ts";
import { isList, type List, type Value } from "../../../value/value.ts";
import { Lines } from "./lines.ts";

export function readNdjson(text: string): List {
  const lines = text.split(/\r\n|[\r\n]/);
  if (lines.at(-1) === "") lines.pop();
  const values = lines.map((line, index) => {
    const value = tryOrFailure(() => readJson(line));
    if (value instanceof Failure) throw new Failure(`line ${index + 1}: ${value.message}`);
    return value;
  });
  checkShape(values);
  return values;
}

const asciiJson = (value: Value): string =>
  writeJson(value).replaceAll(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** Python's `json.dumps(value, indent=2)`. */
export function writePrettyJson(root: Value): string {
  const lines = new Lines();
  const write = (value: Value, indent: string, label: string, comma: string): void => {
    const members = isDict(value) ? dictEntries(value) : isList(value) ? [...value.entries()] : [];
    if (members.length === 0) return lines.add(indent + label + asciiJson(value) + comma);
    lines.add(indent + label + (isList(value) ? "[" : "{"));
    for (const [index, [key, item]] of members.entries()) {
      write(
        item,
        `${indent}  `,
        isList(value) ? "" : `${asciiJson(jsonKey(key))}: `,
        index < members.length - 1 ? "," : "",
      );
    }
    lines.add(indent + (isList(value) ? "]" : "}") + comma);
  };
  write(root, "", "", "");
  return lines.joined();
}
