import { Misfit } from "../../model/misfit.ts";
import { describeValue, PYTHON_WORDS } from "../../model/type-faults.ts";
import type { Type } from "../../model/type.ts";
import type { Field } from "../../model/workflow.ts";
import { Failure } from "../../source/errors.ts";
import { nearest } from "../../source/suggest.ts";
import { dictGet, dictKeys, dictOf, type Entry, isDict } from "../../value/dict.ts";
import { jsonKey } from "../../value/json-write.ts";
import { findUnknown, Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { convert } from "./convert.ts";

const fits = (value: Value, type: Type): boolean => convert(value, type, "payload") !== undefined;

/** Holds a payload to `expects`: defaults filled in, values converted, and every faulty field named. */
export function acceptPayload(payload: Value | undefined, expects: ReadonlyMap<string, Field>): Value {
  if (expects.size === 0 || payload instanceof Unknown) return payload ?? null;
  const given = payload ?? {};
  if (!isDict(given)) throw new Failure(`the payload must be an object, not ${describeValue(given)}`);
  const faults: string[] = [];
  const entries: Entry[] = [];
  for (const [name, field] of expects) {
    const written = dictGet(given, name);
    const value = written === undefined ? field.default : convert(written, field.type, "payload");
    if (value !== undefined) entries.push([name, value]);
    // A dry run may hand a subflow what it does not know.
    else if (written !== undefined && findUnknown(written)) entries.push([name, written]);
    else
      faults.push(
        written === undefined
          ? `\`${name}\` is missing`
          : new Misfit(name, written, field.type, fits, PYTHON_WORDS).message,
      );
  }
  for (const key of dictKeys(given).map(jsonKey)) {
    if (expects.has(key)) continue;
    const near = nearest(key, expects.keys());
    faults.push(`\`${key}\` is not declared in \`expects\`${near ? ` (did you mean \`${near}\`?)` : ""}`);
  }
  if (faults.length === 0) return dictOf(entries);
  const hint =
    payload === undefined ? "give one with --input '{...}', --input-file FILE, or on standard input" : undefined;
  throw new Failure(`the payload is refused: ${faults.join("; ")}`, { hint });
}
