import { indented } from "../print/table.ts";
import { type Arrow, type Box, COLOURS, ERROR_COLOUR, type Item, linesOf, type Picture } from "./picture.ts";

const SHAPES = { start: "oval", step: "box", decision: "hexagon" } as const;

const ARROW_STYLES = {
  next: [],
  error: ["style=dashed", `color="${ERROR_COLOUR}"`, `fontcolor="${ERROR_COLOUR}"`],
  again: ["style=dotted", "constraint=false"],
} as const;

/** Graphviz reads entities, and escapes such as `\N`, even in a quoted label. */
const escape = (text: string): string => text.replaceAll(/["\\]/g, "\\$&").replaceAll("&", "&amp;");

const label = (lines: readonly string[]): string => `label="${lines.map(escape).join("\\n")}"`;

export function toDot({ items, arrows }: Picture): string {
  const lines = [
    'graph [fontname="Helvetica", fontsize=11, labeljust=l, style="rounded,dashed", color="#757575"]',
    'node [fontname="Helvetica", fontsize=11, style=filled, fillcolor=white]',
    'edge [fontname="Helvetica", fontsize=10]',
    ...items.flatMap(itemLines),
    ...arrows.map(arrowLine),
  ];
  return block("digraph workflow", lines).join("\n");
}

const block = (head: string, lines: readonly string[]): string[] => [`${head} {`, ...indented(lines), "}"];

function itemLines(item: Item): string[] {
  if (item.kind !== "frame") return [boxLine(item)];
  return block(`subgraph cluster_${item.id}`, [label([item.name]), ...item.items.flatMap(itemLines)]);
}

function boxLine(box: Box): string {
  const colours = box.outcome && COLOURS[box.outcome.verdict];
  const paint = colours ? [`fillcolor="${colours.fill}"`, `color="${colours.line}"`] : [];
  return `${box.id} [${[label(linesOf(box)), `shape=${SHAPES[box.kind]}`, ...paint].join(", ")}]`;
}

function arrowLine({ from, to, kind, label: text }: Arrow): string {
  const attributes = [...(text ? [label([` ${text}`])] : []), ...ARROW_STYLES[kind]];
  return `${from.id} -> ${to.id}${attributes.length > 0 ? ` [${attributes.join(", ")}]` : ""}`;
}
