/** The decoded text of one file, with `\n` line ends. */
export class Source {
  readonly path: string;
  readonly text: string;
  /** Where keys are written. These parts are never shown or stored. */
  readonly concealed: (readonly [start: number, end: number])[] = [];
  #lineStarts: number[] | undefined;

  constructor(path: string, text: string) {
    this.path = path;
    this.text = text;
  }

  /** The text with a star for each concealed character, so that every span still fits it. */
  get shown(): string {
    return this.concealed.reduce(
      (text, [start, end]) => text.slice(0, start) + text.slice(start, end).replaceAll(/[^\n]/g, "*") + text.slice(end),
      this.text,
    );
  }

  conceal(start: number, end: number): void {
    if (!this.concealed.some(([from, to]) => from <= start && end <= to)) this.concealed.push([start, end]);
  }

  span(start: number, end: number = start): Span {
    return { source: this, start, end };
  }

  /** The 1-based line that holds an offset. */
  lineAt(offset: number): number {
    const starts = this.#starts();
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low + 1;
  }

  /** Columns count code points, from 1. */
  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    const before = this.text.slice(this.lineSpan(line).start, offset);
    return { line, column: before.replaceAll(/[\uDC00-\uDFFF]/g, "").length + 1 };
  }

  /** A 1-based line, less its line end. */
  lineSpan(line: number): Span {
    const starts = this.#starts();
    return this.span(starts[line - 1] ?? this.text.length, (starts[line] ?? this.text.length + 1) - 1);
  }

  #starts(): number[] {
    this.#lineStarts ??= [0, ...this.text.matchAll(/\n/g).map((match) => match.index + 1)];
    return this.#lineStarts;
  }
}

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

export const spanAcross = (first: Span, last: Span): Span => first.source.span(first.start, last.end);

/** `file:line:column`, as editors and terminals link it. */
export function placeOf(span: Span): string {
  const { line, column } = span.source.positionAt(span.start);
  return `${span.source.path}:${line}:${column}`;
}
