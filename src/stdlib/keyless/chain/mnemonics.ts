import { Failure } from "../../../source/errors.ts";
import { ENGLISH } from "./english.baked.ts";

const LENGTHS = [12, 15, 18, 21, 24];
const BITS_A_WORD = 11;

/** With a word mistyped, a mnemonic leads to another account that looks as good. No message here quotes a word. */
export function requireMnemonic(words: readonly string[]): void {
  if (!LENGTHS.includes(words.length)) throw new Failure("a mnemonic is 12, 15, 18, 21 or 24 words");
  const english = ENGLISH.split(" ");
  // One in another of BIP-39's languages is taken as it is.
  if (words.filter((word) => english.includes(word.toLowerCase())).length <= words.length / 2) return;
  const numbers = words.map((word) => english.indexOf(word));
  if (numbers.includes(-1)) {
    throw new Failure(`word ${numbers.indexOf(-1) + 1} of the mnemonic is not in BIP-39's list`, {
      hint: "look for a typing error, or a capital letter",
    });
  }
  if (!hasChecksum(numbers))
    throw new Failure("the mnemonic has a wrong checksum", { hint: "a word is mistaken, or two are swapped" });
}

/** For every three words, one bit at the end repeats the start of the SHA-256 of all before. */
function hasChecksum(numbers: readonly number[]): boolean {
  const bits = numbers.map((number) => number.toString(2).padStart(BITS_A_WORD, "0")).join("");
  const count = numbers.length / 3;
  const entropy = Buffer.from((bits.slice(0, -count).match(/.{8}/g) ?? []).map((byte) => Number.parseInt(byte, 2)));
  const hash = process.getBuiltinModule("node:crypto").hash("sha256", entropy, "buffer");
  return hash.readUInt8() >> (8 - count) === Number.parseInt(bits.slice(-count), 2);
}
