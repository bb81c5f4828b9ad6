import { eastAsianWidth } from "get-east-asian-width";
import { printableLine } from "../../source/terminal-text.ts";
import type { Palette } from "./palette.ts";

export type Row = readonly string[];

/** A longer cell pushes the rest of its own row aside, and not the whole column. */
const WIDEST_COLUMN = 44;

/** The cells that text takes on a terminal. */
export function widthOf(text: string): number {
  const characters = Array.from(text.replaceAll(/[\p{M}\p{Cf}]/gu, ""));
  return characters.reduce((cells, each) => cells + eastAsianWidth(each.codePointAt(0) ?? 0), 0);
}

const padded = (text: string, width = 0): string => text + " ".repeat(Math.max(width - widthOf(text), 0));

/** Lines with their cells in columns. */
export function tableOf(rows: readonly Row[]): string[] {
  const cells = rows.map((row) => row.map(printableLine));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, Math.min(widthOf(cell), WIDEST_COLUMN));
  }
  return cells.map((row) =>
    row
      .map((cell, column) => padded(cell, widths[column]))
      .join("  ")
      .trimEnd(),
  );
}

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** A blank line, a title and its rows; or nothing, when there is no row. Plain text is a row of one cell. */
export function section(title: string, rows: Iterable<Row | string>, palette: Palette): string[] {
  const lines = tableOf(Array.from(rows, (row) => (typeof row === "string" ? [row] : row)));
  return lines.length === 0 ? [] : ["", palette.bold(title), ...indented(lines)];
}
