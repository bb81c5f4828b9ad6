import { isAlias, isMap, isScalar, isSeq, type ParsedNode, type Scalar, type YAMLMap } from "yaml";
import type { Code } from "../../source/codes.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { MAX_DEPTH, MAX_NODES, TOO_DEEP, TOO_MANY_NODES } from "../../source/limits.ts";
import { MappedText } from "../../source/mapped-text.ts";
import { lineOf, type Source, type Span } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";
import { floatOf, isInt } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";
import { warnOfCurlyQuotes } from "../curly-quotes.ts";
import { textOfScalar } from "./scalar-text.ts";
import type { ScalarRules } from "./scalars.ts";
import type { YamlEntry, YamlMap, YamlNode, YamlScalar } from "./tree.ts";

interface Anchored {
  readonly node: YamlNode;
  readonly size: number;
  readonly height: number;
}

const TAG_PREFIX = "tag:yaml.org,2002:";

/** Turns the parser's nodes into ours: aliases and merges resolved, scalars read, and the limits held. */
export class TreeBuilder {
  readonly #source: Source;
  readonly #rules: ScalarRules;
  readonly #diagnostics: Diagnostics;
  /** An anchor is undefined while its own node is being built. */
  readonly #anchors = new Map<string, Anchored | undefined>();
  #size = 0;
  #deepest = 0;
  #abandoned = false;

  constructor(source: Source, rules: ScalarRules, diagnostics: Diagnostics) {
    this.#source = source;
    this.#rules = rules;
    this.#diagnostics = diagnostics;
  }

  build(root: ParsedNode | null): YamlNode | undefined {
    const tree = this.#node(root, this.#source.span(0), 0);
    return this.#abandoned ? undefined : tree;
  }

  #node(node: ParsedNode | null, around: Span, depth: number): YamlNode {
    if (!node || this.#abandoned) return emptyAt(around);
    const span = this.#source.span(node.range[0], node.range[1]);
    if (isAlias(node)) return this.#alias(node.source, span, depth);
    if (!node.anchor) return this.#content(node, span, depth);
    const [sizeBefore, deepestBefore] = [this.#size, this.#deepest];
    this.#deepest = depth;
    this.#anchors.set(node.anchor, undefined);
    const built = this.#content(node, span, depth);
    this.#anchors.set(node.anchor, { node: built, size: this.#size - sizeBefore, height: this.#deepest - depth });
    this.#deepest = Math.max(this.#deepest, deepestBefore);
    return built;
  }

  #alias(name: string, span: Span, depth: number): YamlNode {
    const anchored = this.#anchors.get(name);
    if (anchored) return this.#admit(anchored.size, depth + anchored.height, span) ? anchored.node : emptyAt(span);
    if (this.#anchors.has(name)) {
      this.#abandon("cycle", span, `the alias \`*${name}\` is inside its own anchor: a cycle`);
    } else {
      const { hint } = suggest(name, this.#anchors.keys());
      this.#abandon("syntax", span, `the alias \`*${name}\` has no anchor above it`, hint);
    }
    return emptyAt(span);
  }

  #content(node: ParsedNode, span: Span, depth: number): YamlNode {
    if (!this.#admit(1, isScalar(node) ? depth : depth + 1, span)) return emptyAt(span);
    if (isScalar(node)) return this.#scalar(node, span);
    if (isMap(node)) return this.#map(node, span, depth + 1);
    const items = isSeq<ParsedNode>(node) ? node.items.map((item) => this.#node(item, span, depth + 1)) : [];
    return { kind: "list", items, span };
  }

  #scalar(node: Scalar, span: Span): YamlScalar {
    const text = textOfScalar(node, span);
    const quoted = node.type !== "PLAIN" || node.tag !== undefined;
    if (!quoted) warnOfCurlyQuotes(span, this.#diagnostics);
    const value = node.tag ? this.#tagged(node.tag, text.text, span) : quoted ? text.text : this.#rules(text.text);
    return { kind: "scalar", value, text, quoted, span };
  }

  #tagged(tag: string, text: string, span: Span): Value {
    const name = tag.replace(TAG_PREFIX, "!!");
    if (name === "!" || name === "!!str" || name === "!!timestamp") return text;
    const value = this.#rules(text);
    if (name === "!!float" && isInt(value)) return floatOf(Number(value));
    if (/^!!(?:int|float|bool|null)$/.test(name) && typeof value !== "string") return value;
    const hint = "drop the tag, or put the value in quotes if it is text";
    this.#diagnostics.report("bad-value", span, `the tag \`${name}\` cannot be applied to this value`, { hint });
    return text;
  }

  #map(node: YAMLMap.Parsed, span: Span, depth: number): YamlMap {
    const entries = new Map<string, YamlEntry>();
    const own = new Map<string, YamlEntry>();
    for (const pair of node.items) {
      const key = this.#node(pair.key, span, depth);
      const value = this.#node(pair.value, key.span, depth);
      if (this.#abandoned) break;
      if (key.kind !== "scalar") {
        const hint = "if this is text with braces, put it in quotes; an expression starts with `${{`";
        this.#diagnostics.report("bad-value", key.span, "a key must be text", { hint });
      } else if (key.text.text === "<<" && !key.quoted) {
        for (const [name, entry] of this.#merged(value)) if (!entries.has(name)) entries.set(name, entry);
      } else this.#addEntry({ key, value }, own);
    }
    for (const [name, entry] of own) entries.set(name, entry);
    return { kind: "map", entries, span };
  }

  #addEntry(entry: YamlEntry, entries: Map<string, YamlEntry>): void {
    const name = entry.key.text.text;
    const earlier = entries.get(name);
    entries.set(name, entry);
    if (!earlier) return;
    const hint = `it is first given on line ${lineOf(earlier.key.span)}`;
    this.#diagnostics.report("duplicate-key", entry.key.span, `the key \`${name}\` is given twice`, { hint });
  }

  #merged(value: YamlNode): [string, YamlEntry][] {
    return (value.kind === "list" ? value.items : [value]).flatMap((map) => {
      if (map.kind === "map") return [...map.entries];
      if (!this.#abandoned) this.#diagnostics.report("bad-value", map.span, "`<<` takes a map, or a list of maps");
      return [];
    });
  }

  #admit(size: number, depth: number, span: Span): boolean {
    this.#size += size;
    this.#deepest = Math.max(this.#deepest, depth);
    if (depth > MAX_DEPTH) this.#abandon("limit", span, `the file is ${TOO_DEEP}`);
    else if (this.#size > MAX_NODES)
      this.#abandon("limit", span, `with each alias expanded, the file has ${TOO_MANY_NODES}`);
    return !this.#abandoned;
  }

  #abandon(code: Code, span: Span, message: string, hint?: string): void {
    this.#diagnostics.report(code, span, message, { hint });
    this.#abandoned = true;
  }
}

function emptyAt(span: Span): YamlScalar {
  return { kind: "scalar", value: null, text: new MappedText("", span), quoted: false, span };
}
