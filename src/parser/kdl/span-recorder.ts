import type { IToken, ParserMethod, SubruleMethodOpts } from "chevrotain";
import { KdlParser } from "kdljs/src/parser/kdl.js";
import { type Escapes, MappedText } from "../../source/mapped-text.ts";
import { Source, type Span, textOf } from "../../source/source.ts";
import { floatOf, intOf } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";
import { kindOf, significantToken } from "./tokens.ts";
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

const codePointOf = (escape: string): string => String.fromCodePoint(Number.parseInt(escape.slice(3, -1), 16));

const ESCAPES: Escapes = {
  pattern: /\\(?:u\{[\da-fA-F]+\}|[^])/y,
  decode: (escape) => (escape.length > 2 ? codePointOf(escape) : escape.slice(1).replace(/[nrtfs]/, " ")),
};

/** The parser of kdljs, watched as it goes from rule to rule, so that every name and value gets its span. */
class SpanRecorder extends KdlParser {
  #source = new Source("", "");
  #positions = new Map<IToken, number>();
  #matches: Match[] = [];
  #backtracking = 0;

  /** The result means nothing unless `errors` is empty afterwards. */
  parse(source: Source, tokens: IToken[]): KdlNode[] {
    this.#source = source;
    this.#positions = new Map(tokens.map((token, index) => [token, index]));
    this.#matches = [];
    this.input = tokens;
    this.document();
    return this.errors.length === 0 ? this.#matches.map(toNode) : [];
  }

  protected override SUBRULE<A extends unknown[], R>(rule: ParserMethod<A, R>, options?: SubruleMethodOpts<A>): R {
    return #matches in this ? this.#watch(rule, () => super.SUBRULE(rule, options)) : super.SUBRULE(rule, options);
  }

  protected override SUBRULE1<A extends unknown[], R>(rule: ParserMethod<A, R>, options?: SubruleMethodOpts<A>): R {
    return #matches in this ? this.#watch(rule, () => super.SUBRULE1(rule, options)) : super.SUBRULE1(rule, options);
  }

  protected override BACKTRACK<A extends unknown[], R>(rule: (...args: A) => R, args?: A): () => boolean {
    const trial = super.BACKTRACK(rule, args);
    return () => {
      this.#backtracking++;
      try {
        return trial.call(this);
      } finally {
        this.#backtracking--;
      }
    };
  }

  #watch<R>(rule: object, enter: () => R): R {
    const name = "ruleName" in rule ? String(rule.ruleName) : "";
    const first = this.LA(1);
    if (name === "unicodeEscape") {
      // kdljs cuts an escape above U+FFFF down to one code unit.
      enter();
      return codePointOf(first.image) as R;
    }
    if (this.#backtracking > 0 || !KEPT_RULES.has(name)) return enter();
    const siblings = this.#matches;
    const parts: Match[] = (this.#matches = []);
    const result = enter();
    this.#matches = siblings;
    const span = this.#source.span(first.startOffset, (this.LA(0).endOffset ?? first.startOffset) + 1);
    if (!(DISCARDABLE_RULES.has(name) && this.#followsSlashdash(first)))
      siblings.push({ rule: name, result, span, parts });
    return result;
  }

  #followsSlashdash(token: IToken): boolean {
    return kindOf(significantToken(this.input, (this.#positions.get(token) ?? 0) - 1, -1)) === "BlockComment";
  }
}

const partsOf = (match: Match, rule: string): Match[] => match.parts.filter((part) => part.rule === rule);

function nameOf(match: Match): KdlNode["name"] {
  const [name = match] = partsOf(match, "string");
  return { text: String(name.result), span: name.span };
}

function toNode(match: Match): KdlNode {
  return {
    name: nameOf(match),
    args: partsOf(match, "argument").map(toValue),
    properties: partsOf(match, "property").flatMap((property): KdlProperty[] =>
      partsOf(property, "argument").map((value) => ({ name: nameOf(property), value: toValue(value) })),
    ),
    children: partsOf(match, "nodeChildren")[0]?.parts.map(toNode),
  };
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
