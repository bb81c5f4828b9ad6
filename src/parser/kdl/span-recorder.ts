import type { IRecognitionException, IToken, ParserMethod, SubruleMethodOpts } from "chevrotain";
import { KdlParser } from "kdljs/src/parser/kdl.js";
import { type Escapes, MappedText } from "../../source/mapped-text.ts";
import { Source, type Span, textOf } from "../../source/source.ts";
import { floatOf, intOf } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";
import { endOf, kindOf, mayBeArgument, mayBeProperty, significantToken } from "./tokens.ts";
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
  #matches: Match[] = [];
  #backtracking = 0;

  /** The nodes mean nothing when there is an error. */
  parse(source: Source, tokens: IToken[]): { nodes: KdlNode[]; error: IRecognitionException | undefined } {
    this.#source = source;
    this.#matches = [];
    this.input = tokens;
    this.document();
    const [error] = this.errors;
    // The parser outlives the file, whose tokens take many times the memory of its text.
    this.input = [];
    return { nodes: nodesOf(this.#matches.splice(0)), error };
  }

  // These two also run in the constructor of kdljs, before the private fields exist.
  protected override SUBRULE<A extends unknown[], R>(rule: ParserMethod<A, R>, options?: SubruleMethodOpts<A>): R {
    return #matches in this ? this.#watch(rule, () => super.SUBRULE(rule, options)) : super.SUBRULE(rule, options);
  }

  protected override SUBRULE1<A extends unknown[], R>(rule: ParserMethod<A, R>, options?: SubruleMethodOpts<A>): R {
    return #matches in this ? this.#watch(rule, () => super.SUBRULE1(rule, options)) : super.SUBRULE1(rule, options);
  }

  protected override BACKTRACK<A extends unknown[], R>(rule: (...args: A) => R, args?: A): () => boolean {
    const trial = super.BACKTRACK(rule, args);
    const isProperty = "ruleName" in rule && rule.ruleName === "property";
    return () => {
      // A trial that fails throws, which costs more than all the rest of the parse.
      if (!(isProperty ? mayBeProperty : mayBeArgument)(this.input, this.currIdx + 1)) return false;
      this.#backtracking++;
      try {
        return trial.call(this);
      } finally {
        this.#backtracking--;
      }
    };
  }

  /** For a multi-line string, kdljs may give no token, or a made-up one with no place. */
  protected override SAVE_ERROR(error: IRecognitionException): IRecognitionException {
    if (error.message.includes("dedented") && !Number.isInteger(error.token?.startOffset)) error.token = this.LA(0);
    return super.SAVE_ERROR(error);
  }

  #watch<R>(rule: object, enter: () => R): R {
    const name = "ruleName" in rule ? String(rule.ruleName) : "";
    const [first, before] = [this.LA(1), this.currIdx];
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
    const span = this.#source.span(first.startOffset, endOf(this.LA(0)));
    if (DISCARDABLE_RULES.has(name) && kindOf(significantToken(this.input, before, -1)) === "BlockComment")
      return result;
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
    properties: partsOf(match, "property").flatMap((property): KdlProperty[] =>
      partsOf(property, "argument").map((value) => ({ name: nameOf(property), value: toValue(value) })),
    ),
    children: block && nodesOf(block.parts),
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
