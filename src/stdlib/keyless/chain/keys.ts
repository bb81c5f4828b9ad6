import type * as NodeCrypto from "node:crypto";
import type { Hex } from "../../../model/chain-order.ts";
import type { Surroundings } from "../../../model/surroundings.ts";
import { Failure } from "../../../source/errors.ts";
import type { Value } from "../../../value/value.ts";
import { checksumAddress } from "../../address.ts";
import { requireMnemonic } from "./mnemonics.ts";
import { refuseWithheld } from "./withheld.ts";

/** No message here quotes what it was given. */

const CURVE_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;
const HARDENED = 2 ** 31;
const ACCOUNTS_PATH = [HARDENED + 44, HARDENED + 60, HARDENED, 0];

export const LAST_INDEX = HARDENED - 1;

const crypto = (): typeof NodeCrypto => process.getBuiltinModule("node:crypto");

export const keccak256 = (bytes: string | Buffer): Hex => `0x${crypto().hash("keccak-256", bytes)}`;

export const isPrivateKey = (value: Value | undefined): value is string =>
  typeof value === "string" && /^(?:0x)?[\da-f]{64}$/i.test(value.trim());

/** Whether text that stands where a key may is something else: an address, or a name. */
export const isPlainlyNoKey = (text: string): boolean =>
  /^0x[\da-f]{40}$/i.test(text) || (/^[\w-]{0,40}$/.test(text) && !/[\da-f]{16}/i.test(text));

/** The texts that give a key away. They are masked before it is tested, as one with a typing error is as good. */
export function spellingsOfKey(value: Value): string[] {
  const key = String(value);
  if (isPlainlyNoKey(key) || (typeof value !== "string" && typeof value !== "bigint")) return [];
  const bare = key.trim().replace(/^0x/i, "");
  return [key, bare, bare.toLowerCase(), bare.toUpperCase()];
}

export function privateKeyOf(value: Value, surroundings: Surroundings): Hex {
  refuseWithheld(value, surroundings);
  for (const spelling of spellingsOfKey(value)) surroundings.conceal(spelling);
  if (!isPrivateKey(value)) {
    throw new Failure("a private key is 64 hex digits, with or without `0x`", {
      hint: typeof value === "string" ? undefined : "put quotes around one that has no `0x`",
    });
  }
  const key: Hex = `0x${value.trim().slice(-64).toLowerCase()}`;
  if (BigInt(key) > 0n && BigInt(key) < CURVE_ORDER) return key;
  throw new Failure("the private key is outside the range of secp256k1");
}

const bytesOf = (number: bigint): Buffer => Buffer.from(number.toString(16).padStart(64, "0"), "hex");

const numberIn = (bytes: Buffer): bigint => BigInt(`0x${bytes.toString("hex")}`);

function publicKeyOf(key: bigint, format: "compressed" | "uncompressed"): Buffer {
  const curve = crypto().createECDH("secp256k1");
  curve.setPrivateKey(bytesOf(key));
  return Buffer.from(curve.getPublicKey("hex", format), "hex");
}

/** A run asks for its signer's address many times, and a server for every run. */
const addresses = new Map<Hex, Hex>();
const MOST_REMEMBERED = 1000;

export function addressOfKey(key: Hex): Hex {
  if (addresses.size > MOST_REMEMBERED) addresses.clear();
  return addresses.getOrInsertComputed(key, () =>
    checksumAddress(`0x${keccak256(publicKeyOf(BigInt(key), "uncompressed").subarray(1)).slice(-40)}`),
  );
}

/** BIP-39 and BIP-32, on Node's own primitives, so that `check` and a dry run load no chain library. */
export function keyOfMnemonic(value: Value, index: number, surroundings: Surroundings): Hex {
  refuseWithheld(value, surroundings);
  const words = String(value).normalize("NFKD").trim().split(/\s+/);
  for (const spelling of [String(value), words.join(" ")]) surroundings.conceal(spelling);
  requireMnemonic(typeof value === "string" ? words : []);
  const hmac = (key: string | Buffer, data: Buffer): Buffer => crypto().createHmac("sha512", key).update(data).digest();
  let node = hmac("Bitcoin seed", crypto().pbkdf2Sync(words.join(" "), "mnemonic", 2048, 64, "sha512"));
  let key = numberIn(node.subarray(0, 32));
  for (const step of [...ACCOUNTS_PATH, index]) {
    const parent = step >= HARDENED ? Buffer.concat([Buffer.of(0), bytesOf(key)]) : publicKeyOf(key, "compressed");
    node = hmac(node.subarray(32), Buffer.concat([parent, bytesOf(BigInt(step)).subarray(-4)]));
    key = (key + numberIn(node.subarray(0, 32))) % CURVE_ORDER;
  }
  return privateKeyOf(bytesOf(key).toString("hex"), surroundings);
}
