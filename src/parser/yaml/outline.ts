import type { ActionDefinition } from "../../model/action.ts";
import type { KeyRule, MapShape } from "./keys.ts";
import { nodeUnder, type YamlNode } from "./tree.ts";

/** What a piece of text stands for. An `edge` is a step's ref, or that with `.error`. An `expression` may be bare. */
export type Meaning = "action" | "plugin" | "step" | "edge" | "file" | "expression";

export type AnyShape = MapShape<Record<string, KeyRule>>;

/** How a dialect's shapes nest. It gives no key's type or help again. Schemas and the editor server walk it. */
export type Outline =
  | MapOutline
  | ArgumentsOutline
  | { readonly kind: "list"; readonly item: Outline }
  /** A map whose keys the author picks. */
  | { readonly kind: "each"; readonly value: Outline | undefined; readonly keys: Meaning | undefined }
  | { readonly kind: "text"; readonly meaning: Meaning }
  /** A map of the parameters of one definition. */
  | { readonly kind: "settings"; readonly of: ActionDefinition }
  | { readonly kind: "either"; readonly cases: readonly Case[]; readonly otherwise: Outline | undefined };

export interface MapOutline {
  readonly kind: "map";
  readonly shape: AnyShape;
  readonly within: Readonly<Record<string, Outline | undefined>>;
}

/** The arguments of the action that is named beside them, under the key `by`. */
export interface ArgumentsOutline {
  readonly kind: "arguments";
  readonly by: string;
  /** The key beside them that names the plugin which has the action. */
  readonly plugin?: string;
  /** Keys of the step that may stand among its arguments. */
  readonly also?: readonly string[];
}

/** Applies to a map that has this key, with one of these values if any are given. */
export interface Case {
  readonly key: string;
  readonly values?: readonly string[];
  readonly outline: Outline;
}

/** Constructors of outlines. */
export const o = {
  map: <Rules extends Record<string, KeyRule>>(
    shape: MapShape<Rules>,
    within: { readonly [Key in keyof NoInfer<Rules>]?: Outline } = {},
  ): MapOutline => ({ kind: "map", shape, within }),
  list: (item: Outline): Outline => ({ kind: "list", item }),
  each: (value?: Outline, keys?: Meaning): Outline => ({ kind: "each", value, keys }),
  text: (meaning: Meaning): Outline => ({ kind: "text", meaning }),
  arguments: (details: Omit<ArgumentsOutline, "kind">): Outline => ({ kind: "arguments", ...details }),
  settings: (of: ActionDefinition): Outline => ({ kind: "settings", of }),
  either: (cases: readonly Case[], otherwise?: Outline): Outline => ({ kind: "either", cases, otherwise }),
};

/** The text that a map holds under a key. */
export function textUnder(node: YamlNode | undefined, key: string): string | undefined {
  const value = nodeUnder(node, key);
  return value?.kind === "scalar" ? value.text.text : undefined;
}

/** Settles an `either` by what the node holds. */
export function outlineFor(node: YamlNode, outline: Outline | undefined): Outline | undefined {
  if (outline?.kind !== "either") return outline;
  const applies = ({ key, values }: Case): boolean =>
    values ? values.includes(textUnder(node, key) ?? "") : node.kind === "map" && node.entries.has(key);
  return outlineFor(node, outline.cases.find(applies)?.outline ?? outline.otherwise);
}
