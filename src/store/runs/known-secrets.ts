import type { Secrets } from "../../model/host/secrets.ts";
import { MASK, type Masker } from "../../value/mask.ts";
import { isLongEnough } from "../../value/mask/spellings.ts";
import { nameOfGivenKey } from "./given-keys.ts";

/** Text, or the name of the secret whose value stood there. */
export type Piece = string | SecretName;
export type SecretName = readonly [environment: string, name: string, key: string];

/**
 * Notes the name of each secret that is read, so that the store can keep the name in place of the value. A mask would
 * not do: a resumed run must still find that its webhook's token matches.
 */
export class KnownSecrets implements Secrets {
  readonly #secrets: Secrets;
  readonly #names = new Map<string, SecretName>();
  readonly #readJustNow = new Map<string, string | undefined>();

  constructor(secrets: Secrets) {
    this.#secrets = secrets;
  }

  /** The steps and runs of one turn of the event loop share a read. */
  get(environment: string, name: string, key: string): string | undefined {
    return this.#readJustNow.getOrInsertComputed(JSON.stringify([environment, name, key]), () => {
      const value = this.#secrets.get(environment, name, key);
      if (value !== undefined) this.#note(value, [environment, name, key]);
      if (this.#readJustNow.size === 0) setImmediate(() => this.#readJustNow.clear());
      return value;
    });
  }

  all(environment: string, name: string): ReadonlyMap<string, string> {
    const keys = this.#secrets.all(environment, name);
    for (const [key, value] of keys) this.#note(value, [environment, name, key]);
    return keys;
  }

  /** Takes the secrets out of a text. One that is encoded, or that has no name, is masked for good. */
  takeOut(text: string, masker: Masker): Piece[] {
    const held = [...this.#names.keys()].filter((value) => text.includes(value)).sort((a, b) => b.length - a.length);
    if (held.length === 0) return [masker.text(text)];
    const parts = text.split(new RegExp(`(${held.map((value) => RegExp.escape(value)).join("|")})`));
    return parts.map((part) => this.#names.get(part) ?? masker.text(part));
  }

  noteKey(key: string): void {
    const name = this.#names.has(key) ? undefined : nameOfGivenKey(key);
    if (name) this.#note(key, name);
  }

  #note(value: string, name: SecretName): void {
    if (isLongEnough(value)) this.#names.set(value, name);
  }
}

/** Reads a secret afresh. It must also see to it that the value is masked from then on. */
export type SecretReader = (...name: SecretName) => unknown;

export function putBack(pieces: readonly Piece[], read: SecretReader | undefined): string {
  return pieces.map((piece) => (typeof piece === "string" ? piece : String(read?.(...piece) ?? MASK))).join("");
}
