import { type Dict, dictOf, type Entry } from "../../../value/dict.ts";
import { checkItemCount } from "../../../value/size.ts";

const UNQUOTED = /[^,\r\n]*/y;

/** Python's `csv.DictReader`. */
export function readCsv(text: string): Dict[] {
  const [names = [], ...rows] = rowsIn(text);
  checkItemCount(rows.length * (names.length + 1));
  return rows.map((cells) => {
    const entries = names.map((name, index): Entry => [name, cells[index] ?? null]);
    if (cells.length > names.length) entries.push([null, cells.slice(names.length)]);
    return dictOf(entries);
  });
}

/** As lenient as Python: text may follow a closing quote, and an unclosed one runs to the end. */
function rowsIn(text: string): string[][] {
  const rows: string[][] = [];
  let [at, count] = [0, 0];

  function quoted(): string {
    let end = text.indexOf('"', at + 1);
    while (end >= 0 && text[end + 1] === '"') end = text.indexOf('"', end + 2);
    const inside = text.slice(at + 1, end < 0 ? undefined : end);
    at = end < 0 ? text.length : end + 1;
    return inside.replaceAll('""', '"');
  }

  function cell(): string {
    checkItemCount(++count);
    const start = text[at] === '"' ? quoted() : "";
    UNQUOTED.lastIndex = at;
    const rest = UNQUOTED.exec(text)?.[0] ?? "";
    at += rest.length;
    return start + rest;
  }

  while (at < text.length) {
    if (text[at] === "\r" || text[at] === "\n") {
      at++;
      continue;
    }
    const row = [cell()];
    while (text[at++] === ",") row.push(cell());
    rows.push(row);
  }
  return rows;
}

export function csvLine(cells: readonly string[]): string {
  // Unquoted, this row would be a blank line.
  if (cells.length === 1 && cells[0] === "") return '""';
  return cells.map((cell) => (/[,"\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(",");
}
