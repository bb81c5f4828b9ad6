/** The decoded text of one file, with `\n` line ends. */
export class Source {
  readonly path: string;
  readonly text: string;
  /** Where keys are written. These parts are never shown or stored. */
  readonly concealed: (readonly [start: number, end: number])[] = [];
  #shown: string | undefined;
  #lineStarts: number[] | undefined;
  /** Where surrogate pairs end. Their second halves take no column. */
  #pairEnds: number[] | undefined;

  constructor(path: string, text: string) {
    this.path = path;
    this.text = text;
  }

  /** The text with a star for each concealed character, so that every span still fits it. */
  get shown(): string {
    this.#shown ??= this.concealed.reduce(
      (text, [start, end]) => text.slice(0, start) + text.slice(start, end).replaceAll(/[^\n]/g, "*") + text.slice(end),
      this.text,
    );
    return this.#shown;
  }

  conceal(start: number, end: number): void {
    if (this.concealed.some(([from, to]) => from <= start && end <= to)) return;
    this.concealed.push([start, end]);
    this.#shown = undefined;
  }

  span(start: number, end: number = start): Span {
    return { source: this, start, end };
  }

  /** The 1-based line that holds an offset. */
  lineAt(offset: number): number {
    return Math.max(countBelow(this.#starts(), offset + 1), 1);
  }

  /** Columns count code points, from 1. */
  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    const { start } = this.lineSpan(line);
    const pairEnds = (this.#pairEnds ??= endsOf(/[\uDC00-\uDFFF]/g, this.text));
    const pairs = countBelow(pairEnds, offset + 1) - countBelow(pairEnds, start + 1);
    return { line, column: Math.min(offset, this.text.length) - start - pairs + 1 };
  }

  /** A 1-based line, less its line end. */
  lineSpan(line: number): Span {
    const starts = this.#starts();
    return this.span(starts[line - 1] ?? this.text.length, (starts[line] ?? this.text.length + 1) - 1);
  }

  #starts(): number[] {
    this.#lineStarts ??= [0].concat(endsOf(/\n/g, this.text));
    return this.#lineStarts;
  }
}

/** Where each match of one character ends. A file may have millions of lines, so no match is built. */
function endsOf(pattern: RegExp, text: string): number[] {
  const ends: number[] = [];
  while (pattern.test(text)) ends.push(pattern.lastIndex);
  return ends;
}

/** How many of some ascending numbers are less than `limit`. */
function countBelow(ascending: readonly number[], limit: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ascending[middle] ?? limit) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A source for text with line ends of any kind. */
export const sourceOf = (path: string, text: string): Source => new Source(path, text.replaceAll(/\r\n?/g, "\n"));

/** The place for a fault in a file whose text could not be had. */
export const startOfFile = (path: string): Span => new Source(path, "").span(0);

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A file and two offsets. Lines and columns are worked out only when printing. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A name as written, with its place. */
export interface Name {
  readonly text: string;
  readonly span: Span;
}

export const textOf = (span: Span): string => span.source.text.slice(span.start, span.end);

/** The same, fit to print. */
export const shownTextOf = (span: Span): string => span.source.shown.slice(span.start, span.end);

export const lineOf = (span: Span): number => span.source.lineAt(span.start);

/** `file:line:column`, as editors and terminals link it. */
export function placeOf(span: Span): string {
  const { line, column } = span.source.positionAt(span.start);
  return `${span.source.path}:${line}:${column}`;
}
