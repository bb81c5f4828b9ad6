import { rangeFault, typeFault } from "../../model/type-faults.ts";
import { hasType, membersOf, type Type, type ValueOf } from "../../model/type.ts";
import type { Code } from "../../source/codes.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Name, Span } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";
import type { Value } from "../../value/value.ts";
import { yaml12 } from "./scalars.ts";
import { isNull, toValue, type YamlEntry, type YamlMap, type YamlNode } from "./tree.ts";

export interface KeyRule {
  readonly type: Type;
  readonly help: string;
  readonly required?: boolean;
  readonly notEmpty?: boolean;
  readonly min?: number;
  readonly max?: number;
}

/** The keys that one kind of map may hold. */
export interface MapShape<Rules extends Record<string, KeyRule>> {
  /** How messages name such a map: "an action". */
  readonly noun: string;
  readonly keys: Rules;
  /** Keys that are passed over in silence. */
  readonly ignored?: readonly string[];
  /** What any other key is reported as; by default the warning `unknown-key`. */
  readonly unknownKey?: Code;
}

export const mapShape = <const Rules extends Record<string, KeyRule>>(shape: MapShape<Rules>): MapShape<Rules> => shape;

/** The keys of one map that passed their rules. One that is null, or was reported, reads as absent. */
export class Keys<Rules extends Record<string, KeyRule>> {
  readonly #entries = new Map<keyof Rules, YamlEntry>();

  /** An absent map has no keys, and is not reported. A missing key is reported at `holder`. */
  constructor(node: YamlNode | undefined, shape: MapShape<Rules>, diagnostics: Diagnostics, holder?: Span) {
    if (!node) return;
    if (node.kind !== "map") {
      diagnostics.report("bad-value", node.span, `${shape.noun} must be a map of keys and values`);
      return;
    }
    const misspelt = new Set<string | undefined>();
    for (const [name, entry] of node.entries) {
      const rule = Object.hasOwn(shape.keys, name) ? shape.keys[name] : undefined;
      if (rule && !isNull(entry.value) && passes(name, entry.value, rule, diagnostics)) this.#entries.set(name, entry);
      if (rule || shape.ignored?.includes(name)) continue;
      const advice = suggest(name, Object.keys(shape.keys));
      if (shape.unknownKey) misspelt.add(advice.replacement);
      diagnostics.report(
        shape.unknownKey ?? "unknown-key",
        entry.key.span,
        `${shape.noun} has no key \`${name}\``,
        advice,
      );
    }
    for (const [name, rule] of Object.entries(shape.keys)) {
      const entry = node.entries.get(name);
      if (!rule.required || misspelt.has(name) || (entry && !isNull(entry.value))) continue;
      const span = entry?.key.span ?? holder ?? firstKeyOf(node);
      diagnostics.report("missing-key", span, `${shape.noun} needs \`${name}\``, { hint: rule.help });
    }
  }

  node(key: keyof Rules): YamlNode | undefined {
    return this.#entries.get(key)?.value;
  }

  keySpan(key: keyof Rules): Span | undefined {
    return this.#entries.get(key)?.key.span;
  }

  /** For a key whose rule has a scalar type. */
  value<Key extends keyof Rules>(key: Key): ValueOf<Rules[Key]["type"]> | undefined {
    const node = this.node(key);
    return node && (toValue(node) as ValueOf<Rules[Key]["type"]>);
  }

  name(key: keyof Rules): Name | undefined {
    const node = this.node(key);
    return node?.kind === "scalar" ? { text: node.text.text, span: node.span } : undefined;
  }

  map(key: keyof Rules): YamlMap | undefined {
    const node = this.node(key);
    return node?.kind === "map" ? node : undefined;
  }

  /** A list's items, or a lone value as the only one. */
  items(key: keyof Rules): readonly YamlNode[] {
    const node = this.node(key);
    return node?.kind === "list" ? node.items : node ? [node] : [];
  }
}

export const firstKeyOf = (map: YamlMap): Span => map.entries.values().next().value?.key.span ?? map.span;

const TYPE_KINDS = { list: "list", map: "dict" } as const;

/** Lists and maps are tested for their kind alone; whoever reads them reports each faulty item in its place. */
function passes(name: string, node: YamlNode, rule: KeyRule, diagnostics: Diagnostics): boolean {
  if (rule.notEmpty && node.kind === "scalar" && node.value === "") {
    diagnostics.report("bad-value", node.span, `\`${name}\` cannot be empty`, { hint: rule.help });
    return false;
  }
  const fits = (type: Type): boolean =>
    node.kind === "scalar" ? hasType(node.value, type) : type.kind === "any" || type.kind === TYPE_KINDS[node.kind];
  const sample: Value = node.kind === "scalar" ? node.value : node.kind === "list" ? [] : {};
  const fault = membersOf(rule.type).some(fits) ? rangeFault(name, sample, rule) : typeFault(name, sample, rule.type);
  if (!fault) return true;
  diagnostics.report("bad-value", node.span, fault.message, { hint: fault.hint ?? wayOut(node, rule.type) });
  return false;
}

function wayOut(node: YamlNode, wanted: Type): string | undefined {
  if (node.kind !== "scalar" || hasType(node.value, wanted)) return undefined;
  if (wanted.kind === "list") return "for a list of one, put it in `[ ]`";
  if (hasType(node.text.text, wanted)) return "put it in quotes";
  return node.quoted && hasType(yaml12(node.text.text), wanted) ? "drop the quotes" : undefined;
}
