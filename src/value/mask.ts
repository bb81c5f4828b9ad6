import { Command } from "./command.ts";
import { Finder } from "./mask/finder.ts";
import { isLongEnough, spellingsOf } from "./mask/spellings.ts";
import { isNumeric } from "./number.ts";
import { Unknown } from "./unknown.ts";
import type { Value } from "./value.ts";
import { mapScalars } from "./walk.ts";

export const MASK = "***";

/** How far back into one secret another is looked for. With no bound, a long secret would take quadratic time. */
const LONGEST_OVERLAP = 64;

/** Masks one stream, however its bytes are split into chunks. Bytes that are not text pass unchanged. */
export interface MaskingStream {
  /** Gives what can be shown now. An ending that may be the start of a secret is held back. */
  write(chunk: Buffer): Buffer;
  /** Gives what was held back. */
  end(): Buffer;
}

/** Text that is still to be masked. Its first `covered` characters belong to a mask that has been given already. */
interface Unmasked {
  readonly text: string;
  readonly covered: number;
}

/** Hides the secrets that have been read so far, also in the encodings that requests and errors put them in. */
export class Masker {
  readonly #secrets = new Set<string>();
  #finder: Finder | undefined;

  add(secret: string): void {
    if (this.#secrets.has(secret) || !isLongEnough(secret)) return;
    this.#secrets.add(secret);
    this.#finder ??= new Finder();
    for (const spelling of spellingsOf(secret)) this.#finder.add(spelling);
  }

  get knowsSecrets(): boolean {
    return this.#finder !== undefined;
  }

  text(text: string): string {
    return this.#finder ? this.#scan({ text, covered: 0 }, false).shown : text;
  }

  value(value: Value): Value {
    if (!this.#finder) return value;
    const maskScalar = (scalar: Value): Value => {
      if (scalar instanceof Unknown) {
        return new Unknown(scalar.origin, this.text(scalar.label), scalar.outline && this.text(scalar.outline));
      }
      if (typeof scalar === "string" || scalar instanceof Command) return this.text(String(scalar));
      return isNumeric(scalar) && this.#secrets.has(String(scalar)) ? MASK : scalar;
    };
    return mapScalars(value, maskScalar, maskScalar);
  }

  /** It also hides the secrets that are added while it runs. */
  stream(): MaskingStream {
    let held: Unmasked = { text: "", covered: 0 };
    const take = (bytes: string, moreFollows: boolean): Buffer => {
      const { shown, rest } = this.#scan({ ...held, text: held.text + bytes }, moreFollows);
      held = rest;
      return Buffer.from(shown, "latin1");
    };
    return { write: (chunk) => take(chunk.toString("latin1"), true), end: () => take("", false) };
  }

  /** Secrets that overlap become one mask, so that no part of either is left. */
  #scan({ text, covered }: Unmasked, moreFollows: boolean): { shown: string; rest: Unmasked } {
    const finder = this.#finder;
    let shown = "";
    let at = finder ? finder.nextOpening(text, 0) : text.length;
    while (finder && at < text.length) {
      const end = finder.endOfMatch(text, at, moreFollows);
      if (end === undefined) break;
      if (end > covered && at >= covered) shown += text.slice(covered, at) + MASK;
      covered = Math.max(covered, end);
      at = finder.nextOpening(text, Math.max(at + 1, covered - LONGEST_OVERLAP));
    }
    return {
      shown: shown + text.slice(covered, at),
      rest: { text: text.slice(at), covered: Math.max(covered - at, 0) },
    };
  }
}
