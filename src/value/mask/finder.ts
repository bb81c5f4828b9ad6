import { endsInEscape, isPlain, readingsAt } from "./readings.ts";
import { EARLIEST_WRAP, type Spelling } from "./spellings.ts";

/** A match under way: the sorted spellings from `low` up to `high` all begin with the `depth` bytes read so far. */
interface Attempt {
  at: number;
  low: number;
  high: number;
  depth: number;
  /** It has passed over a line end. */
  wrapped: boolean;
}

/** In the table of openings, this stands for every code beyond ASCII, and for the end of the text. */
const OTHER = 0x80;
const ROW = OTHER + 1;
const [SPACE, PERCENT, PLUS, BACKSLASH] = [0x20, 0x25, 0x2b, 0x5c];

/**
 * Finds spellings in text. A regular expression would do, but its size and its time grow with every secret, and one
 * for a private key is too large to compile.
 */
export class Finder {
  readonly #spellings: Spelling[] = [];
  #isSorted = true;
  /** For each two characters, whether a spelling may open with them. Most of a text gets no further than this. */
  readonly #openings = new Uint8Array(ROW * ROW);

  constructor() {
    for (const first of [PERCENT, BACKSLASH]) this.#openings.fill(1, first * ROW, (first + 1) * ROW);
  }

  add(spelling: Spelling): void {
    this.#spellings.push(spelling);
    this.#isSorted = false;
    const [first, second] = [spelling.bytes.charCodeAt(0), Math.min(spelling.bytes.charCodeAt(1), OTHER)];
    if (first >= OTHER) return void this.#openings.fill(1, OTHER * ROW);
    for (const row of first === SPACE ? [SPACE, PLUS] : [first]) {
      for (const column of [second, PERCENT, PLUS, BACKSLASH, OTHER]) this.#openings[row * ROW + column] = 1;
    }
  }

  /** The first place at or after `from` where a spelling may begin, or else the text's length. */
  nextOpening(text: string, from: number): number {
    const openings = this.#openings;
    for (let at = from; at < text.length; at++) {
      const second = at + 1 < text.length ? Math.min(text.charCodeAt(at + 1), OTHER) : OTHER;
      if (openings[Math.min(text.charCodeAt(at), OTHER) * ROW + second]) return at;
    }
    return text.length;
  }

  /** Where the longest spelling from `start` ends: 0 with none, and undefined if that hangs on text still to come. */
  endOfMatch(text: string, start: number, moreFollows: boolean): number | undefined {
    this.#sort();
    const attempts: Attempt[] = [{ at: start, low: 0, high: this.#spellings.length, depth: 0, wrapped: false }];
    let tried: Set<string> | undefined;
    let end = 0;
    for (let attempt = attempts.pop(); attempt; attempt = attempts.pop()) {
      for (; attempt.low < attempt.high; this.#narrow(attempt, text.charCodeAt(attempt.at++))) {
        const { at, low, high, depth, wrapped } = attempt;
        if (this.#isComplete(attempt)) end = Math.max(end, at);
        if (this.#spellings[high - 1]?.bytes.length === depth) break;
        if (at === text.length && moreFollows) return undefined;
        if (at === text.length) break;
        const code = text.charCodeAt(at);
        if (isPlain(code) && code >= SPACE) continue;
        if (moreFollows && endsInEscape(text, at)) return undefined;
        // A run of backslashes can be read in very many ways, which all meet again.
        const identity = `${at} ${low} ${depth} ${wrapped}`;
        if (!tried?.has(identity)) attempts.push(...this.#branches(attempt, text));
        (tried ??= new Set()).add(identity);
        break;
      }
    }
    return end;
  }

  #branches(attempt: Attempt, text: string): Attempt[] {
    return readingsAt(text, attempt.at).flatMap(({ bytes, length }) => {
      const at = attempt.at + length;
      const taken = { ...attempt, at };
      for (const byte of bytes) this.#narrow(taken, byte.charCodeAt(0));
      const isWrap = (bytes === "\n" || bytes === "\r") && this.#mayWrap(attempt);
      return isWrap ? [taken, { ...attempt, at, wrapped: true }] : [taken];
    });
  }

  #mayWrap({ low, high, depth }: Attempt): boolean {
    if (depth < EARLIEST_WRAP || this.#spellings[low]?.bytes.length === depth) return false;
    return this.#spellings.slice(low, high).some(({ wraps }) => wraps);
  }

  #isComplete({ low, depth, wrapped }: Attempt): boolean {
    const shortest = this.#spellings[low];
    return shortest?.bytes.length === depth && (shortest.wraps || !wrapped);
  }

  #narrow(attempt: Attempt, byte: number): void {
    attempt.low = this.#firstFrom(attempt, byte);
    attempt.high = this.#firstFrom(attempt, byte + 1);
    attempt.depth++;
  }

  /** The first spelling in the attempt's range whose next byte is `byte` or more. */
  #firstFrom({ low, high, depth }: Attempt, byte: number): number {
    while (low < high) {
      const middle = (low + high) >>> 1;
      const bytes = this.#spellings[middle]?.bytes ?? "";
      if (depth < bytes.length && bytes.charCodeAt(depth) >= byte) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  #sort(): void {
    if (!this.#isSorted) this.#spellings.sort((a, b) => (a.bytes < b.bytes ? -1 : a.bytes > b.bytes ? 1 : 0));
    this.#isSorted = true;
  }
}
