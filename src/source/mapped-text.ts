import { Source, type Span } from "./source.ts";

/** How a kind of quoted string writes characters that it cannot hold as they are. */
export interface Escapes {
  /** Sticky; matches one escape. */
  readonly pattern: RegExp;
  decode(escape: string): string;
}

/**
 * A decoded string with a map back to its source, so that a caret lands right inside quoted, folded and block text.
 * Folding and indenting only ever change white space, so the two are lined up by their other characters.
 */
export class MappedText {
  readonly text: string;
  /** The source between the quotes, or below a block's header. */
  readonly body: Span;
  readonly #escapes: Escapes | undefined;
  #offsets: Int32Array | "same" | undefined;

  constructor(text: string, body: Span, escapes?: Escapes) {
    this.text = text;
    this.body = body;
    this.#escapes = escapes;
  }

  /** For text that came from no file, such as an expression on the command line. */
  static standalone(text: string, label: string): MappedText {
    return new MappedText(text, new Source(label, text).span(0, text.length));
  }

  spanOf(start: number, end: number): Span {
    const { source } = this.body;
    this.#offsets ??= source.text.startsWith(this.text, this.body.start) ? "same" : this.#align();
    if (this.#offsets === "same") return source.span(this.body.start + start, this.body.start + end);
    const from = this.#offsets[start * 2] ?? this.body.end;
    return source.span(from, end > start ? (this.#offsets[end * 2 - 1] ?? this.body.end) : from);
  }

  /** The source's start and end for each code unit of the text. */
  #align(): Int32Array {
    const offsets = new Int32Array(this.text.length * 2);
    const visible = this.#visibleUnits();
    let previousEnd = this.body.start;
    for (let index = 0; index < this.text.length; index++) {
      const found = isBlank(this.text.charAt(index)) ? undefined : visible.next().value;
      offsets.set(found ?? [previousEnd, previousEnd], index * 2);
      previousEnd = found?.[1] ?? previousEnd;
    }
    return offsets;
  }

  *#visibleUnits(): Generator<[start: number, end: number], undefined> {
    const raw = this.body.source.text;
    const escapes = this.#escapes;
    for (let at = this.body.start; at < this.body.end;) {
      if (escapes) escapes.pattern.lastIndex = at;
      const escape = escapes?.pattern.exec(raw)?.[0];
      const units = escapes && escape ? escapes.decode(escape) : raw.charAt(at);
      const end = at + (escape?.length ?? 1);
      for (const unit of units.split("")) if (!isBlank(unit)) yield [at, end];
      at = end;
    }
  }
}

const isBlank = (unit: string): boolean => /[\s\x85]/.test(unit);
