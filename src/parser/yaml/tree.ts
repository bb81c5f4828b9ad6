import type { MappedText } from "../../source/mapped-text.ts";
import type { Span } from "../../source/source.ts";
import { dictOf } from "../../value/dict.ts";
import type { Value } from "../../value/value.ts";

/** A YAML document with aliases and merges resolved. An alias is the very node of its anchor. */
export type YamlNode = YamlScalar | YamlList | YamlMap;

export interface YamlScalar {
  readonly kind: "scalar";
  readonly value: Value;
  /** As written, less quotes, escapes and folding. */
  readonly text: MappedText;
  readonly quoted: boolean;
  readonly span: Span;
}

export interface YamlList {
  readonly kind: "list";
  readonly items: readonly YamlNode[];
  readonly span: Span;
}

export interface YamlEntry {
  /** A key is always its text, whatever it would mean as a value. */
  readonly key: YamlScalar;
  readonly value: YamlNode;
}

export interface YamlMap {
  readonly kind: "map";
  readonly entries: ReadonlyMap<string, YamlEntry>;
  readonly span: Span;
}

export const isNull = (node: YamlNode): boolean => node.kind === "scalar" && node.value === null;

/** What a map holds under a key, null included. */
export const nodeUnder = (node: YamlNode | undefined, key: string): YamlNode | undefined =>
  node?.kind === "map" ? node.entries.get(key)?.value : undefined;

/** Whether a map has a key with a value other than null, fit for it or not. */
export function isGiven(node: YamlNode | undefined, key: string): boolean {
  const value = nodeUnder(node, key);
  return value !== undefined && !isNull(value);
}

export function toValue(node: YamlNode): Value {
  if (node.kind === "scalar") return node.value;
  if (node.kind === "list") return node.items.map(toValue);
  return dictOf([...node.entries].map(([key, { value }]) => [key, toValue(value)]));
}

/** Each scalar that stands as a value, once. */
export function scalarsIn(root: YamlNode): YamlScalar[] {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (node.kind === "list") for (const item of node.items) nodes.add(item);
    if (node.kind === "map") for (const { value } of node.entries.values()) nodes.add(value);
  }
  return [...nodes].filter((node) => node.kind === "scalar");
}
