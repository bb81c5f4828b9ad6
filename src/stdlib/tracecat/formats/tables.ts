import { describeValue } from "../../../model/type-faults.ts";
import { Failure } from "../../../source/errors.ts";
import { type Dict, dictEntries, dictGet, dictKeys } from "../../../value/dict.ts";
import { checkItemCount } from "../../../value/size.ts";
import type { Value } from "../../../value/value.ts";
import { compare } from "../../python/compare.ts";
import { distinct } from "../../python/identity.ts";
import { toText } from "../../python/text.ts";
import { csvLine } from "./csv.ts";
import { Lines } from "./lines.ts";

interface Grid {
  readonly header: readonly string[];
  readonly body: Iterable<readonly string[]>;
}

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#x27;",
};
const XML_NAME = /^[\p{L}_][\p{L}\p{M}\p{Nd}_.\u00b7-]*$/u;

const cellText = (value: Value = null): string => (value === null ? "" : toText(value));

const escaped = (text: string, special: RegExp): string => text.replaceAll(special, (each) => ENTITIES[each] ?? each);

export function tabulate(rows: readonly Dict[], format: "markdown" | "csv" | "html" | "xml"): string {
  if (rows.length === 0) return "";
  return format === "xml" ? xml(rows) : { markdown, csv, html }[format](gridOf(rows));
}

function gridOf(rows: readonly Dict[]): Grid {
  const columns = distinct(rows.flatMap(dictKeys)).sort(compare);
  checkItemCount(columns.length * rows.length);
  return {
    header: columns.map(toText),
    body: rows.values().map((row) => columns.map((column) => cellText(dictGet(row, column)))),
  };
}

function markdown({ header, body }: Grid): string {
  if (header.length === 0) return "";
  const lines = new Lines();
  const addRow = (cells: readonly string[]): void => lines.add(`|${cells.join("|")}|`);
  addRow(header);
  addRow(header.map(() => "-"));
  for (const cells of body) addRow(cells);
  return lines.joined();
}

function csv({ header, body }: Grid): string {
  const lines = new Lines();
  lines.add(csvLine(header));
  for (const cells of body) lines.add(csvLine(cells));
  return `${lines.joined("\r\n")}\r\n`;
}

function html({ header, body }: Grid): string {
  const lines = new Lines();
  const addSection = (section: string, tag: string, rows: Grid["body"]): void => {
    lines.add(`  <${section}>`);
    for (const cells of rows) {
      lines.add("    <tr>");
      for (const cell of cells) lines.add(`      <${tag}>${escaped(cell, /[&<>"']/g)}</${tag}>`);
      lines.add("    </tr>");
    }
    lines.add(`  </${section}>`);
  };
  addSection("thead", "th", [header]);
  addSection("tbody", "td", body);
  return `<table>\n${lines.joined()}\n</table>`;
}

function xml(rows: readonly Dict[]): string {
  const lines = new Lines();
  for (const entries of rows.values().map(dictEntries)) {
    lines.add(entries.length === 0 ? "  <item/>" : "  <item>");
    for (const [key, value] of entries) {
      if (typeof key !== "string" || !XML_NAME.test(key))
        throw new Failure(`${describeValue(key)} cannot name an XML element`);
      const text = escaped(cellText(value), /[&<>"]/g);
      lines.add(text === "" ? `    <${key}/>` : `    <${key}>${text}</${key}>`);
    }
    if (entries.length > 0) lines.add("  </item>");
  }
  return `<?xml version="1.0" ?>\n<items>\n${lines.joined()}\n</items>\n`;
}
