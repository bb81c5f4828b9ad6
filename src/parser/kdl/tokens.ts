import type { IToken, TokenType } from "chevrotain";
import type { Source, Span } from "../../source/source.ts";

export interface KdlToken extends IToken {
  readonly index: number;
  /** The offset after it. */
  readonly end: number;
}

const TRIVIA: ReadonlySet<string | undefined> = new Set([
  "WhiteSpace",
  "NewLine",
  "EscLine",
  "LineComment",
  "OpenMultiLineComment",
  "MultiLineCommentContent",
  "CloseMultiLineComment",
]);

export const isTrivia = (kind: string | undefined): boolean => TRIVIA.has(kind);

export const kindOf = (token: IToken | undefined): string | undefined => token?.tokenType.name;

export const spanOf = (token: KdlToken, source: Source): Span => source.span(token.startOffset, token.end);

const [TYPE, START, END, WIDTH] = [0, 1, 2, 3];
/** More than the parser looks ahead and back. */
const RECENT = 8;

/** A file's tokens, as three numbers each. As objects they would take fifty times the memory of the text. */
export class TokenList {
  readonly #text: string;
  readonly #types: TokenType[] = [];
  readonly #recent: KdlToken[] = [];
  #numbers = new Int32Array(256 * WIDTH);
  #length = 0;

  constructor(text: string) {
    this.#text = text;
  }

  get length(): number {
    return this.#length;
  }

  push(type: TokenType, start: number, end: number): void {
    const at = this.#length++ * WIDTH;
    if (at === this.#numbers.length) {
      const grown = new Int32Array(at * 2);
      grown.set(this.#numbers);
      this.#numbers = grown;
    }
    const id = type.tokenTypeIdx ?? 0;
    this.#types[id] = type;
    this.#numbers[at + TYPE] = id;
    this.#numbers[at + START] = start;
    this.#numbers[at + END] = end;
  }

  kindAt(index: number): string | undefined {
    return this.#typeAt(index)?.name;
  }

  at(index: number): KdlToken | undefined {
    const recent = this.#recent[index % RECENT];
    if (recent?.index === index) return recent;
    const tokenType = this.#typeAt(index);
    if (!tokenType) return undefined;
    const startOffset = this.#numbers[index * WIDTH + START] ?? 0;
    const end = this.#numbers[index * WIDTH + END] ?? 0;
    const written = this.#text.slice(startOffset, end);
    const image = tokenType.name === "Boolean" && !written.startsWith("#") ? `#${written}` : written;
    const token = { index, image, startOffset, end, tokenType, tokenTypeIdx: tokenType.tokenTypeIdx ?? 0 };
    this.#recent[index % RECENT] = token;
    return token;
  }

  /** Walks from `index` to that of the nearest token that is neither space nor comment. */
  significant(index: number, direction: 1 | -1): number {
    let at = index;
    while (isTrivia(this.kindAt(at))) at += direction;
    return at;
  }

  #typeAt(index: number): TokenType | undefined {
    return index >= 0 && index < this.#length ? this.#types[this.#numbers[index * WIDTH + TYPE] ?? 0] : undefined;
  }
}
