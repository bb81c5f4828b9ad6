import { parseYaml, type YamlDocument } from "../../parser/yaml/document.ts";
import { type Outline, outlineFor } from "../../parser/yaml/outline.ts";
import { yaml12 } from "../../parser/yaml/scalars.ts";
import type { YamlMap, YamlNode, YamlScalar } from "../../parser/yaml/tree.ts";
import type { Mender } from "../mend.ts";
import { touches } from "../positions.ts";

export interface Parsed {
  readonly document: YamlDocument;
  readonly root: YamlNode;
}

const QUOTED_OR_BRACKET = /(?<![^\s[{,:])(?:"(?:\\.|[^"\\])*("?)|'(?:''|[^'])*('?))|\$\{\{.*?(?:\}\}|$)|[[\]{}]/g;

function closersOf(line: string): string {
  const open: string[] = [];
  for (const [token, double, single] of line.matchAll(QUOTED_OR_BRACKET)) {
    if (double === "" || single === "") open.push(token.charAt(0));
    else if (token === "[" || token === "{") open.push(token === "[" ? "]" : "}");
    else if (token === open.at(-1)) open.pop();
  }
  return open.toReversed().join("");
}

export const YAML_MENDER: Mender<Parsed> = {
  parse(source, diagnostics) {
    const document = parseYaml(source, diagnostics);
    const root = document?.read(yaml12);
    return document && root && { document, root };
  },
  closersOf,
  finish: (before, after) => [after, after + closersOf(before + after), after.replace(/^[\w-]*["']?/, "$&: ")],
};

/** A map on the way to the cursor, and the key under which the way goes on. */
export interface Holder {
  readonly map: YamlMap;
  readonly outline: Outline | undefined;
  readonly key: string;
}

export interface YamlPlace {
  /** Outermost first. For a key, the last is the map that has it. */
  readonly holders: readonly Holder[];
  readonly scalar: YamlScalar;
  readonly isKey: boolean;
  /** Of the scalar or, for a key, of its map. */
  readonly outline: Outline | undefined;
}

export function placeIn(
  node: YamlNode,
  offset: number,
  unsettled: Outline | undefined,
  holders: readonly Holder[] = [],
): YamlPlace | undefined {
  if (!touches(node.span, offset)) return undefined;
  const outline = outlineFor(node, unsettled);
  if (node.kind === "scalar") return { holders, scalar: node, isKey: false, outline };
  if (node.kind === "list") {
    const item = node.items.findLast(({ span }) => touches(span, offset));
    return item && placeIn(item, offset, outline?.kind === "list" ? outline.item : undefined, holders);
  }
  const entry = [...node.entries].findLast(
    ([, { key, value }]) => touches(key.span, offset) || touches(value.span, offset),
  );
  if (!entry) return undefined;
  const [name, { key, value }] = entry;
  const further = [...holders, { map: node, outline, key: name }];
  if (touches(key.span, offset)) return { holders: further, scalar: key, isKey: true, outline };
  return placeIn(value, offset, outlineUnder(outline, name), further);
}

function outlineUnder(outline: Outline | undefined, key: string): Outline | undefined {
  if (outline?.kind === "each") return outline.value;
  return outline?.kind === "map" && Object.hasOwn(outline.within, key) ? outline.within[key] : undefined;
}
