import { isMap, isScalar } from "yaml";
import { ALLOW_MARKER } from "../../source/allow.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Source, Span } from "../../source/source.ts";
import { composeYaml } from "./compose.ts";
import { lexemesOf } from "./lexemes.ts";
import type { ScalarRules } from "./scalars.ts";
import { TreeBuilder } from "./tree-builder.ts";
import type { YamlNode } from "./tree.ts";

/** A file that parses. What its unquoted scalars mean depends on its dialect, which its keys tell. */
export interface YamlDocument {
  readonly source: Source;
  /** Whether nested maps hold these keys, from the top down. */
  has(...keys: string[]): boolean;
  /** The keys of the map that is there, if one is. */
  keysAt(...keys: string[]): string[];
  /** The text of the scalar that is there, if one is. */
  textAt(...keys: string[]): string | undefined;
  /** Undefined after a fault that leaves no usable tree. */
  read(rules: ScalarRules): YamlNode | undefined;
}

export function parseYaml(source: Source, diagnostics: Diagnostics): YamlDocument | undefined {
  const document = composeYaml(source, diagnostics);
  if (!document) return undefined;
  if (source.text.includes(ALLOW_MARKER)) for (const comment of commentsIn(source)) diagnostics.comments.push(comment);
  return {
    source,
    has: (...keys) => document.hasIn(keys),
    keysAt(...keys) {
      const node = document.getIn(keys, true);
      return isMap(node) ? node.items.map(({ key }) => String(key)) : [];
    },
    textAt(...keys) {
      const node = document.getIn(keys, true);
      return isScalar(node) ? String(node.value) : undefined;
    },
    read: (rules) => new TreeBuilder(source, rules, diagnostics).build(document.contents),
  };
}

function* commentsIn(source: Source): Generator<Span> {
  for (const { text, start, isBareScalar } of lexemesOf(source.text))
    if (!isBareScalar && text.startsWith("#") && text.includes(ALLOW_MARKER))
      yield source.span(start, start + text.length);
}
