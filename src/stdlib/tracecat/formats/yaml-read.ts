import { parseYaml } from "../../../parser/yaml/document.ts";
import { yaml11 } from "../../../parser/yaml/scalars.ts";
import type { YamlNode } from "../../../parser/yaml/tree.ts";
import { Diagnostics, isError } from "../../../source/diagnostics.ts";
import { Failure } from "../../../source/errors.ts";
import { lineOf, sourceOf } from "../../../source/source.ts";
import { dictOf } from "../../../value/dict.ts";
import { Meter } from "../../../value/meter.ts";
import type { Value } from "../../../value/value.ts";
import { parseIsoDatetime } from "../../python/time/iso.ts";
import { CalendarDate } from "../../python/time/values.ts";

export const YAML_TIMESTAMP =
  /^\d{4}-\d\d-\d\d$|^(\d{4}-\d\d?-\d\d?)(?:[Tt]|[ \t]+)(\d\d?:\d\d:\d\d)(?:(\.\d+)|\.)?(?:[ \t]*(Z|[-+]\d\d?(?::\d\d)?))?$/;

const withTwoDigits = (text: string): string => text.replaceAll(/(?<!\d)\d(?!\d)/g, "0$&");

function scalarOf(text: string): Value {
  const match = YAML_TIMESTAMP.exec(text);
  if (!match) return yaml11(text);
  const [, date, clock, fraction = "", offset = ""] = match;
  const time = parseIsoDatetime(date ? withTwoDigits(`${date}T${clock}`) + fraction + withTwoDigits(offset) : text);
  if (!time) throw new Failure("not YAML: it has a timestamp that is not in the calendar");
  return date ? time : new CalendarDate(time.microseconds);
}

/** Unlike a workflow's, these keys keep their types. */
function valueOf(node: YamlNode): Value {
  if (node.kind === "scalar") return node.value;
  if (node.kind === "list") return node.items.map(valueOf);
  return dictOf(Array.from(node.entries.values(), ({ key, value }) => [key.value, valueOf(value)]));
}

/** PyYAML's `safe_load`. */
export function readYaml(text: string): Value {
  const diagnostics = new Diagnostics();
  const tree = parseYaml(sourceOf("YAML", text), diagnostics)?.read(scalarOf);
  // Of a repeated key PyYAML keeps the last.
  const fault = diagnostics.list().find((found) => isError(found) && found.code !== "duplicate-key");
  if (fault) throw new Failure(`not YAML: ${fault.message.replace("the file", "it")} (line ${lineOf(fault.span)})`);
  const value = tree ? valueOf(tree) : null;
  new Meter().add(value);
  return value;
}
