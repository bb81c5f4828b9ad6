import { Command } from "./command.ts";
import { isNumeric } from "./number.ts";
import { Unknown } from "./unknown.ts";
import type { Value } from "./value.ts";
import { mapScalars } from "./walk.ts";

export const MASK = "***";
const SHORTEST_SECRET = 2;

/** Hides the secrets that have been read so far, also in the encodings that requests and errors put them in. */
export class Masker {
  readonly #secrets = new Set<string>();
  #pattern: RegExp | undefined;

  add(secret: string): void {
    if (secret.length < SHORTEST_SECRET || this.#secrets.has(secret)) return;
    this.#secrets.add(secret);
    const longestFirst = [...this.#secrets].sort((a, b) => b.length - a.length);
    this.#pattern = new RegExp(longestFirst.flatMap(spellingsOf).join("|"), "g");
  }

  text(text: string): string {
    return this.#pattern ? text.replace(this.#pattern, MASK) : text;
  }

  value(value: Value): Value {
    if (!this.#pattern) return value;
    const maskScalar = (scalar: Value): Value => {
      if (scalar instanceof Unknown) {
        return new Unknown(scalar.origin, this.text(scalar.label), scalar.outline && this.text(scalar.outline));
      }
      if (typeof scalar === "string" || scalar instanceof Command) return this.text(String(scalar));
      return isNumeric(scalar) && this.#secrets.has(String(scalar)) ? MASK : scalar;
    };
    return mapScalars(value, maskScalar, maskScalar);
  }
}

/** Regular expressions for each way that a secret may be spelt. */
function spellingsOf(secret: string): string[] {
  const literals = [JSON.stringify(secret).slice(1, -1), ...base64Spellings(secret)];
  return [Array.from(secret, plainOrPercentEncoded).join(""), ...literals.map((text) => RegExp.escape(text))];
}

function plainOrPercentEncoded(character: string): string {
  const encoded = Buffer.from(character)
    .toString("hex")
    .replaceAll(/../g, "%$&")
    .replaceAll(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
  return `(?:${encoded}|${RegExp.escape(character)}${character === " " ? "|\\+" : ""})`;
}

/** The secret encoded alone, and the characters that it alone decides at each of the three alignments. */
function base64Spellings(secret: string): string[] {
  const bytes = Buffer.from(secret);
  const alone = bytes.toString("base64");
  const within = [0, 1, 2].map((shift) =>
    Buffer.concat([Buffer.alloc(shift), bytes])
      .toString("base64")
      .slice(Math.ceil((shift * 4) / 3), Math.floor(((shift + bytes.length) * 4) / 3)),
  );
  return [alone, alone.replace(/=+$/, ""), ...within.filter((part) => part.length >= 4)].flatMap((text) => [
    text,
    text.replaceAll("+", "-").replaceAll("/", "_"),
  ]);
}
