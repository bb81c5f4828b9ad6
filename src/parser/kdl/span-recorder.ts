import {
  createTokenInstance,
  EOF,
  type IRecognitionException,
  type IToken,
  type ParserMethod,
  type SubruleMethodOpts,
} from "chevrotain";
import { KdlParser } from "kdljs/src/parser/kdl.js";
import { type Escapes, MappedText } from "../../source/mapped-text.ts";
import { Source, type Span, textOf } from "../../source/source.ts";
import { floatOf, intOf } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";
import { TokenList } from "./tokens.ts";
import type { KdlNode, KdlProperty, KdlValue } from "./tree.ts";

/** A rule that matched, with the kept rules inside it. */
interface Match {
  readonly rule: string;
  readonly result: unknown;
  readonly span: Span;
  readonly parts: readonly Match[];
}

const KEPT_RULES = new Set(["node", "nodeChildren", "property", "argument", "value", "string", "tag"]);
const DISCARDABLE_RULES = new Set(["node", "nodeChildren", "property", "argument"]);

const BLOCKS_AT_ONCE = 64;

const END_OF_FILE = createTokenInstance(EOF, "", NaN, NaN, NaN, NaN, NaN, NaN);

const codePointOf = (escape: string): string => String.fromCodePoint(Number.parseInt(escape.slice(3, -1), 16));

const ESCAPES: Escapes = {
  pattern: /\\(?:u\{[\da-fA-F]+\}|[^])/y,
  decode: (escape) => (escape.length > 2 ? codePointOf(escape) : escape.slice(1).replace(/[nrtfs]/, " ")),
};

/** The parser of kdljs, watched as it goes from rule to rule, so that every name and value gets its span. */
class SpanRecorder extends KdlParser {
  #source = new Source("", "");
  #matches: Match[] = [];
  #tokens = new TokenList("");
  /** By the index of their `{`. */
  readonly #deepBlocks = new Map<number, { readonly parts: Match[]; readonly last: number }>();

  /** The nodes mean nothing when there is an error. */
  parse(source: Source, tokens: TokenList): { nodes: KdlNode[]; error: IRecognitionException | undefined } {
    [this.#source, this.#tokens] = [source, tokens];
    const error = this.#readDeepBlocks() ?? this.#readFrom(0, () => this.document());
    // The parser outlives the file.
    this.#tokens = new TokenList("");
    this.#deepBlocks.clear();
    return { nodes: nodesOf(this.#matches.splice(0)), error };
  }

  #readFrom(index: number, rule: () => unknown): IRecognitionException | undefined {
    this.reset();
    [this.currIdx, this.#matches] = [index - 1, []];
    rule();
    return this.errors.find(({ name }) => name !== "NotAllInputParsedException");
  }

  /** The stack holds only so many blocks in blocks, so the deep ones are read first, from the inside out. */
  #readDeepBlocks(): IRecognitionException | undefined {
    const starts: number[] = [];
    let depth = 0;
    for (let index = 0; index < this.#tokens.length; index++) {
      const kind = this.#tokens.kindAt(index);
      if (kind === "RightBrace") depth--;
      if (kind === "LeftBrace" && ++depth % BLOCKS_AT_ONCE === 0) starts.push(index);
    }
    for (const start of starts.reverse()) {
      const error = this.#readFrom(start, () => this.nodeChildren());
      if (error) return error;
      this.#deepBlocks.set(start, { parts: this.#matches, last: this.currIdx });
    }
    return undefined;
  }

  protected override LA(distance: number): IToken {
    return this.#tokens.at(this.currIdx + distance) ?? END_OF_FILE;
  }

  protected override LA_FAST(distance: number): IToken {
    return this.LA(distance);
  }

  // These two also run in the constructor of kdljs, before the private fields exist.
  protected override SUBRULE<A extends unknown[], R>(rule: ParserMethod<A, R>, options?: SubruleMethodOpts<A>): R {
    return #matches in this ? this.#watch(rule, () => super.SUBRULE(rule, options)) : super.SUBRULE(rule, options);
  }

  protected override SUBRULE1<A extends unknown[], R>(rule: ParserMethod<A, R>, options?: SubruleMethodOpts<A>): R {
    return #matches in this ? this.#watch(rule, () => super.SUBRULE1(rule, options)) : super.SUBRULE1(rule, options);
  }

  /** kdljs tries out each property and argument before it reads it. A look for the `=` tells them apart as well. */
  protected override BACKTRACK<A extends unknown[], R>(rule: (...args: A) => R): () => boolean {
    return () => nameOfRule(rule) !== "property" || startsProperty(this.#tokens, this.currIdx + 1);
  }

  /** kdljs goes on after a line that is out of line, and may give it no token, or a made-up one in the wrong place. */
  protected override SAVE_ERROR(error: IRecognitionException): IRecognitionException {
    if (!error.message.includes("dedented")) return super.SAVE_ERROR(error);
    if (!error.token) error.token = this.LA(0);
    else if (!("index" in error.token)) error.token = lineIn(this.LA(0), error.token.image);
    throw super.SAVE_ERROR(error);
  }

  #watch<R>(rule: object, enter: () => R): R {
    const name = nameOfRule(rule);
    const [first, before] = [this.LA(1), this.currIdx];
    if (name === "unicodeEscape") {
      // kdljs cuts an escape above U+FFFF down to one code unit.
      enter();
      return codePointOf(first.image) as R;
    }
    if (!KEPT_RULES.has(name)) return enter();
    const siblings = this.#matches;
    const known = name === "nodeChildren" ? this.#deepBlocks.get(before + 1) : undefined;
    const parts = (this.#matches = known?.parts ?? []);
    const result = known ? (undefined as R) : enter();
    if (known) this.currIdx = known.last;
    this.#matches = siblings;
    const tokens = this.#tokens;
    if (DISCARDABLE_RULES.has(name) && tokens.kindAt(tokens.significant(before, -1)) === "BlockComment") return result;
    const span = this.#source.span(first.startOffset, tokens.at(this.currIdx)?.end);
    const match = { rule: name, result, span, parts };
    if (name !== "node") {
      siblings.push(match);
      return result;
    }
    // Of a node only our own form is kept, which halves the memory that a large file takes.
    siblings.push({ ...match, result: toNode(match), parts: [] });
    return undefined as R;
  }
}

const nameOfRule = (rule: object): string => ("ruleName" in rule ? String(rule.ruleName) : "");

function startsProperty(tokens: TokenList, index: number): boolean {
  let last = index;
  if (tokens.kindAt(index)?.endsWith("OpenQuote"))
    while (last < tokens.length && !tokens.kindAt(last)?.endsWith("CloseQuote")) last++;
  return tokens.kindAt(tokens.significant(last + 1, 1)) === "Equals";
}

/** The part of a multi-line string that is this line, or else the whole. */
function lineIn(whole: IToken, line: string): IToken {
  const found = [`\n${line}\n`, `\n${line}"""`].map((text) => whole.image.indexOf(text)).find((at) => at >= 0);
  return found === undefined ? whole : { ...whole, image: line, startOffset: whole.startOffset + found + 1 };
}

const partsOf = (match: Match, rule: string): Match[] => match.parts.filter((part) => part.rule === rule);

function nameOf(match: Match): KdlNode["name"] {
  const [name = match] = partsOf(match, "string");
  return { text: String(name.result), span: name.span };
}

const nodesOf = (matches: readonly Match[]): KdlNode[] => matches.map(({ result }) => result as KdlNode);

function toNode(match: Match): KdlNode {
  const [block] = partsOf(match, "nodeChildren");
  return {
    name: nameOf(match),
    args: partsOf(match, "argument").map(toValue),
    properties: partsOf(match, "property").map(toProperty),
    children: block && nodesOf(block.parts),
  };
}

function toProperty(property: Match): KdlProperty {
  const [argument = property] = partsOf(property, "argument");
  return { name: nameOf(property), value: toValue(argument) };
}

function toValue(argument: Match): KdlValue {
  const [{ result, span } = argument] = partsOf(argument, "value");
  if (typeof result === "number") return { value: exactNumber(textOf(span), result), text: undefined, span };
  if (typeof result !== "string") return { value: result as Value, text: undefined, span };
  const opener = /^#*(?:"""|")?/.exec(textOf(span))?.[0] ?? "";
  const body = span.source.span(span.start + opener.length, span.end - opener.length);
  return { value: result, text: new MappedText(result, body, opener.startsWith('"') ? ESCAPES : undefined), span };
}

/** kdljs reads every number as a double, which loses digits and the difference between `2` and `2.0`. */
function exactNumber(written: string, approximate: number): Value {
  const [, sign, digits] = /^([+-]?)(\d+|0[xob][\da-fA-F]+)$/.exec(written.replaceAll("_", "")) ?? [];
  return digits === undefined ? floatOf(approximate) : intOf(BigInt(digits) * (sign === "-" ? -1n : 1n));
}

export const kdlParser = new SpanRecorder();
