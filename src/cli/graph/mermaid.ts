import { indented } from "../print/table.ts";
import { type Arrow, boxesIn, COLOURS, ERROR_COLOUR, type Item, linesOf, type Picture } from "./picture.ts";

const BRACKETS = { start: ["([", "])"], step: ["[", "]"], decision: ["{{", "}}"] } as const;
const LINKS = { next: "-->", error: "-.->", again: "-.->" } as const;

/** All that Mermaid could take for its own syntax, HTML, Markdown, a formula or an icon. */
const UNSAFE = /["#$%&*:;<>[\\\]`|~]|^[-+=]|(?<=^\d+)[.)]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu;

const escape = (text: string): string => text.replace(UNSAFE, (character) => `#${character.codePointAt(0)};`);

const label = (lines: readonly string[]): string => `"${lines.map(escape).join("<br>") || " "}"`;

export function toMermaid({ items, arrows }: Picture): string {
  const errors = arrows.flatMap(({ kind }, index) => (kind === "error" ? index : []));
  const lines = [
    ...items.flatMap(itemLines),
    ...arrows.map(arrowLine),
    ...(errors.length > 0 ? [`linkStyle ${errors.join(",")} stroke:${ERROR_COLOUR}`] : []),
    ...outcomeLines(items),
  ];
  return ["flowchart TD", ...indented(lines)].join("\n");
}

function itemLines(item: Item): string[] {
  if (item.kind === "frame") {
    const inner = indented(item.items.flatMap(itemLines));
    return [`subgraph ${item.id} [${label([item.name])}]`, ...inner, "end"];
  }
  const [open, close] = BRACKETS[item.kind];
  return [`${item.id}${open}${label(linesOf(item))}${close}`];
}

const arrowLine = ({ from, to, kind, label: text }: Arrow): string =>
  `${from.id} ${LINKS[kind]}${text ? `|${label([text])}|` : ""} ${to.id}`;

function outcomeLines(items: readonly Item[]): string[] {
  const boxes = boxesIn(items);
  return Object.entries(COLOURS).flatMap(([verdict, { fill, line }]) => {
    const ids = boxes.filter(({ outcome }) => outcome?.verdict === verdict).map(({ id }) => id);
    const name = verdict.replace(" ", "_");
    if (ids.length === 0) return [];
    return [`classDef ${name} fill:${fill},stroke:${line},color:#000`, `class ${ids.join(",")} ${name}`];
  });
}
