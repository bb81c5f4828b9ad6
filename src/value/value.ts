/**
 * A run-time value. The common ones are exactly what `JSON.parse` gives, so most payloads are never converted:
 *
 * - a `number` is an int when it is whole (and then always safe), else a float;
 * - a `bigint` is an int outside the safe range, and never one inside it;
 * - whatever JavaScript cannot hold exactly is `Boxed`.
 *
 * Values are never changed once built, so they are shared freely.
 */
export type Value = null | boolean | number | bigint | string | List | PlainDict | Boxed;

export type List = readonly Value[];

/** Read it through `dict.ts`, which keeps inherited keys out of reach. */
export interface PlainDict {
  readonly [key: string]: Value;
}

/** A kind of value that JavaScript lacks. A new kind subclasses this, and JSON, equality and messages know it. */
export abstract class Boxed {
  abstract readonly typeName: string;

  /** What stands for this value in JSON. */
  abstract jsonText(): string;

  /** What stands for this value inside text. */
  abstract toString(): string;

  /** Equal values of one type have equal identities. */
  identity(): string {
    return this.jsonText();
  }

  isTruthy(): boolean {
    return true;
  }

  /** Whether it stands in quotes, as text does, inside the text form of a list or dict. */
  isQuoted(): boolean {
    return true;
  }

  /** Lets the native `JSON.stringify` write this value exactly. */
  toJSON(): unknown {
    return JSON.rawJSON(this.jsonText());
  }
}

export const isList = (value: Value | undefined): value is List => Array.isArray(value);

export const isPlainDict = (value: Value | undefined): value is PlainDict =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Boxed);

export function typeNameOf(value: Value): string {
  switch (typeof value) {
    case "string":
      return "str";
    case "boolean":
      return "bool";
    case "bigint":
      return "int";
    case "number":
      return Number.isInteger(value) ? "int" : "float";
    default:
      if (value === null) return "NoneType";
      if (value instanceof Boxed) return value.typeName;
      return isList(value) ? "list" : "dict";
  }
}

declare global {
  interface JSON {
    rawJSON(text: string): unknown;
  }
}
