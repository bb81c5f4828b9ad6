import type { Hex } from "../../model/chain-order.ts";

/** The forms in which JSON-RPC carries values. */

/** Each test of an answer's shape throws this, and `Rpc` says whose answer it was. */
export class Malformed extends Error {}

export const isHex = (value: unknown): value is Hex => typeof value === "string" && /^0x[\da-fA-F]*$/.test(value);

export const fieldsOf = (value: unknown): Record<string, unknown> =>
  typeof value === "object" && value !== null ? { ...value } : {};

export function hexIn(value: unknown): Hex {
  if (isHex(value)) return value;
  throw new Malformed();
}

export function quantityIn(value: unknown): bigint {
  if (isHex(value) && value !== "0x") return BigInt(value);
  throw new Malformed();
}

export const countIn = (value: unknown): number => Number(quantityIn(value));

export function listIn(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw new Malformed();
}

export const quantity = (value: number | bigint): Hex => `0x${value.toString(16)}`;

export function jsonIn(body: Buffer): Record<string, unknown> {
  try {
    return fieldsOf(JSON.parse(body.toString()));
  } catch {
    return {};
  }
}
