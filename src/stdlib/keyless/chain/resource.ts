import { constantOf, entryOf, type Expression } from "../../../model/expression.ts";
import type { ResourceEntry, Surroundings } from "../../../model/surroundings.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";
import { isDict } from "../../../value/dict.ts";
import { writeJson } from "../../../value/json-write.ts";
import type { Value } from "../../../value/value.ts";
import { isPrivateKey } from "./keys.ts";
import { Fault, known } from "./knowing.ts";

export const RESOURCE_TYPES = ["signer", "chain", "token", "uniswap-v3", "across", "erc4626", "lido"] as const;

export type ResourceType = (typeof RESOURCE_TYPES)[number];

/** The keys that stand for a `type`. */
export const IMPLIED_TYPES = { privateKey: "signer", mnemonic: "signer", rpc: "chain" } as const;

/** Beside the types: `text` is no map, and a signer if it turns out to be a private key; `data` is for expressions. */
export type Kind = ResourceType | "text" | "data";

export function resourceKind(written: Expression): Kind {
  if (written.kind !== "dict") return isPrivateKey(constantOf(written)) ? "signer" : "text";
  const type = entryOf(written, "type");
  if (type) return RESOURCE_TYPES.find((each) => each === constantOf(type)) ?? "data";
  return Object.entries(IMPLIED_TYPES).find(([key]) => entryOf(written, key))?.[1] ?? "data";
}

export type KeyReader<T> = (name: string, value: Value) => T;

/** One resource, read key by key. A fault in it points to the key. */
export class Resource {
  readonly name: string;
  readonly kind: string;
  readonly surroundings: Surroundings;
  readonly #entry: ResourceEntry;

  constructor(entry: ResourceEntry, surroundings: Surroundings) {
    this.name = entry.name;
    this.kind = entry.kind;
    this.surroundings = surroundings;
    this.#entry = entry;
  }

  get isMap(): boolean {
    return this.#entry.value.kind === "dict";
  }

  has(key: string): boolean {
    return this.#written(key) !== undefined;
  }

  /** With no key, all of it. */
  optional<T>(key: string | undefined, read: KeyReader<T>): T | undefined {
    const value = known(this.surroundings.resources.read(this.name, key));
    if (value === undefined || value === null) return undefined;
    const result = tryOrFailure(() => read(key ?? this.name, value));
    if (result instanceof Failure) throw this.fault(key, result.message, result.hint);
    return result;
  }

  required<T>(key: string | undefined, read: KeyReader<T>): T {
    const result = this.optional(key, read);
    if (result !== undefined) return result;
    if (key !== undefined && !this.has(key)) throw this.fault(undefined, `it needs \`${key}\``);
    throw this.fault(key, key === undefined ? "it is null" : `\`${key}\` is null`);
  }

  fault(key: string | undefined, message: string, hint?: string): Fault {
    const { span } = (key === undefined ? undefined : this.#written(key)) ?? this.#entry;
    return new Fault(new Failure(`in the resource \`${this.name}\`: ${message}`, { hint, span }), key, this.name);
  }

  #written(key: string): Expression | undefined {
    const { value } = this.#entry;
    return value.kind === "dict" ? entryOf(value, key) : undefined;
  }
}

export const resourcesOf = (surroundings: Surroundings, ...kinds: Kind[]): Resource[] =>
  surroundings.resources
    .list()
    .filter(({ kind }) => kinds.some((each) => each === kind))
    .map((entry) => new Resource(entry, surroundings));

/** The resource that a parameter means by its name, or by `${{ resources.name }}`. */
export function resourceMeant(value: Value, surroundings: Surroundings, ...kinds: Kind[]): Resource | undefined {
  const resources = resourcesOf(surroundings, ...kinds);
  if (!isDict(known(value))) return resources.find(({ name }) => name === value);
  const text = writeJson(value);
  const [resource, twin] = resources.filter(
    ({ name }) => tryOrFailure(() => writeJson(surroundings.resources.read(name) ?? null)) === text,
  );
  if (!resource || !twin) return resource;
  throw new Failure(`the resources \`${resource.name}\` and \`${twin.name}\` are alike`, {
    hint: "give the name alone",
  });
}

export function textOf(name: string, value: Value): string {
  if (typeof value === "string" && value !== "") return value;
  throw new Failure(`\`${name}\` must be text`);
}
