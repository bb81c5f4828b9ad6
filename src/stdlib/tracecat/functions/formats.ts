import { defineFunction, type FunctionDefinition, param } from "../../../model/function.ts";
import { t } from "../../../model/type.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";
import { readJson } from "../../../value/json-read.ts";
import { writeJson } from "../../../value/json-write.ts";
import { Meter } from "../../../value/meter.ts";
import { checkTextLength } from "../../../value/size.ts";
import type { Value } from "../../../value/value.ts";
import { isTruthy } from "../../python/compare.ts";
import { iterate } from "../../python/sequences.ts";
import { joinText } from "../../python/strings.ts";
import { toText } from "../../python/text.ts";
import { readCsv } from "../formats/csv.ts";
import { readNdjson, writePrettyJson } from "../formats/json.ts";
import { tabulate } from "../formats/tables.ts";
import { readYaml } from "../formats/yaml-read.ts";
import { writeYaml } from "../formats/yaml-write.ts";
import { flag, ofText, seq } from "./signatures.ts";

const rows = param("rows", t.list(t.dict()));

function writer(name: string, help: string, write: (value: Value) => string): FunctionDefinition {
  return defineFunction({
    name,
    help,
    params: [param("value", t.any)],
    returns: t.str,
    run(value) {
      new Meter().add(value);
      const text = write(value);
      checkTextLength(text.length);
      return text;
    },
  });
}

const markdownLines = (items: Value, marker: (position: number) => string): string =>
  joinText(
    iterate(items).map((item, index) => `${marker(index + 1)} ${toText(item)}`),
    "\n",
  );

export const FORMAT_FUNCTIONS = [
  { ...writer("serialize_json", "The value as compact JSON.", writeJson), aliases: ["serialize"] },
  writer("prettify_json", "The value as indented JSON, in ASCII.", writePrettyJson),
  writer("serialize_yaml", "The value as block YAML, with its keys sorted.", writeYaml),
  ofText("deserialize_json", t.any, "The value that JSON text holds.", readJson),
  ofText("deserialize_ndjson", t.list(t.any), "The values in text that has JSON on each line.", readNdjson),
  ofText("deserialize_yaml", t.any, "The value that a YAML 1.1 document holds.", readYaml),
  ofText("parse_csv", t.list(t.dict()), "A dict for each row of CSV, under the names in its first row.", readCsv),
  defineFunction({
    name: "is_json",
    help: "Whether the value is text that holds JSON.",
    params: [param("value", t.any)],
    returns: t.bool,
    run: (value) => typeof value === "string" && !(tryOrFailure(() => readJson(value)) instanceof Failure),
  }),
  defineFunction({
    name: "to_markdown_list",
    help: "The items as a Markdown list, numbered if `ordered`.",
    params: [param("items", seq), flag("ordered")],
    returns: t.str,
    run: (items, ordered) => markdownLines(items, (position) => (isTruthy(ordered) ? `${position}.` : "-")),
  }),
  defineFunction({
    name: "to_markdown_tasks",
    help: "The items as Markdown tasks, none of them ticked.",
    params: [param("items", seq)],
    returns: t.str,
    run: (items) => markdownLines(items, () => "- [ ]"),
  }),
  defineFunction({
    name: "to_markdown_table",
    help: "The rows as a Markdown table, with its columns sorted.",
    params: [rows],
    returns: t.str,
    run: (dicts) => tabulate(dicts, "markdown"),
  }),
  defineFunction({
    name: "tabulate",
    help: "The rows as a table in one of four formats.",
    params: [rows, param("format", t.enum("markdown", "csv", "html", "xml"))],
    returns: t.str,
    run: tabulate,
  }),
];
