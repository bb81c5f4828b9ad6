import { type IToken, tokenMatcher, type TokenType } from "chevrotain";
import * as T from "../../lexer/keyless-tokens.ts";
import { type DictExpression, type Expression, literal } from "../../model/expression.ts";
import { Failure } from "../../source/errors.ts";
import type { MappedText } from "../../source/mapped-text.ts";
import type { Span } from "../../source/source.ts";
import { parseExact } from "../../value/decimal.ts";
import type { Value } from "../../value/value.ts";
import { Grammar } from "../grammar.ts";
import { combine, memberOf, OPERATORS, ORDERING_LEVEL, prefixed, readOf, unquote, variableRead } from "./terms.ts";

const CHAINING = [T.Infix, T.Prefix, T.Question, T.Field, T.OpenBracket];

const levelOf = ({ image }: IToken): number => OPERATORS.get(image)?.level ?? -1;

function valueOf({ tokenType, image }: IToken): Value {
  if (tokenType === T.Quoted) return unquote(image);
  if (tokenType === T.Digits) return parseExact(image);
  if (tokenType === T.Hex) return image;
  return image === "null" ? null : image === "true";
}

class KeylessGrammar extends Grammar {
  constructor() {
    super(T.KEYLESS_TOKENS, T.keylessLexer);
    this.performSelfAnalysis();
  }

  parse(text: MappedText, start: number, end: number): Expression {
    return this.parseWith(() => this.expression(), text, start, end);
  }

  protected override chains(token: IToken): boolean {
    return CHAINING.some((type) => tokenMatcher(token, type));
  }

  private readonly expression = this.RULE("expression", (): Expression => {
    const first = this.ACTION(() => this.LA(1));
    const test = this.SUBRULE(this.binary, { ARGS: [0] });
    const conditional = this.OPTION((): Expression => {
      this.CONSUME(T.Question);
      const whenTrue = this.SUBRULE(this.expression);
      this.CONSUME(T.Colon);
      const whenFalse = this.SUBRULE1(this.expression);
      return this.ACTION(() => ({ kind: "conditional", test, whenTrue, whenFalse, span: this.spanFrom(first) }));
    });
    return conditional ?? test;
  });

  /** One rule climbs all the levels, so that 256 nested brackets fit on the stack. */
  private readonly binary = this.RULE("binary", (loosest: number): Expression => {
    const first = this.ACTION(() => this.LA(1));
    let left = this.SUBRULE(this.operand);
    this.MANY({
      GATE: () => levelOf(this.LA(1)) >= loosest,
      DEF: () => {
        const operator = this.CONSUME(T.Infix);
        const right = this.SUBRULE(this.binary, { ARGS: [levelOf(operator) + 1] });
        this.ACTION(() => {
          this.#refuseChain(operator, this.LA(1));
          left = combine(operator.image, left, right, this.spanFrom(first));
        });
      },
    });
    return left;
  });

  private readonly operand = this.RULE("operand", (): Expression => {
    const prefixes: IToken[] = [];
    this.MANY(() => prefixes.push(this.CONSUME(T.Prefix)));
    const first = this.ACTION(() => this.LA(1));
    let value = this.SUBRULE(this.primary);
    this.MANY1(() => {
      const key = this.SUBRULE(this.member);
      this.ACTION(() => (value = memberOf(value, key, this.spanFrom(first))));
    });
    return this.ACTION(() =>
      prefixes.reduceRight((inner, each) => prefixed(each.image, inner, this.spanFrom(each)), value),
    );
  });

  private readonly member = this.RULE("member", (): Expression =>
    this.OR([
      { ALT: () => this.#token(T.Field, (token) => literal(token.image.slice(1), this.#tailOf(token, 1))) },
      {
        ALT: () => {
          this.CONSUME(T.OpenBracket);
          const key = this.SUBRULE(this.expression);
          this.CONSUME(T.CloseBracket);
          return key;
        },
      },
    ]),
  );

  private readonly primary = this.RULE("primary", (): Expression =>
    this.OR({
      ERR_MSG: "a value",
      DEF: [
        { ALT: () => this.#token(T.Literal, (token) => literal(valueOf(token), this.spanOf(token))) },
        { ALT: () => this.#token(T.Variable, (token) => this.#variable(token)) },
        { ALT: () => this.#token(T.RootedName, (token) => this.#rootedName(token)) },
        { ALT: () => this.SUBRULE(this.call) },
        { ALT: () => this.#token(T.Word, (token) => readOf(token.image, this.spanOf(token))) },
        { ALT: () => this.SUBRULE(this.group) },
        { ALT: () => this.SUBRULE(this.list) },
        { ALT: () => this.SUBRULE(this.dict) },
      ],
    }),
  );

  private readonly call = this.RULE("call", (): Expression => {
    const token = this.CONSUME(T.Word);
    this.CONSUME(T.OpenParen);
    const args = this.#separated(() => this.SUBRULE(this.expression));
    this.CONSUME(T.CloseParen);
    return this.ACTION(() => {
      const name = { text: token.image, span: this.spanOf(token) };
      return { kind: "call", name, args, span: this.spanFrom(token) };
    });
  });

  /** Parentheses, which are a tuple when they are empty or hold a comma. */
  private readonly group = this.RULE("group", (): Expression => {
    const open = this.CONSUME(T.OpenParen);
    const items = this.#separated(() => this.SUBRULE(this.expression));
    const endsInComma = this.ACTION(() => this.LA(0).tokenType === T.Comma);
    this.CONSUME(T.CloseParen);
    return this.ACTION(() =>
      items[0] && items.length === 1 && !endsInComma ? items[0] : { kind: "list", items, span: this.spanFrom(open) },
    );
  });

  private readonly list = this.RULE("list", (): Expression => {
    const open = this.CONSUME(T.OpenBracket);
    const items = this.#separated(() => this.SUBRULE(this.expression));
    this.CONSUME(T.CloseBracket);
    return this.ACTION(() => ({ kind: "list", items, span: this.spanFrom(open) }));
  });

  private readonly dict = this.RULE("dict", (): Expression => {
    const open = this.CONSUME(T.OpenBrace);
    const entries = this.#separated(() => this.SUBRULE(this.entry));
    this.CONSUME(T.CloseBrace);
    return this.ACTION(() => ({ kind: "dict", entries, span: this.spanFrom(open) }));
  });

  private readonly entry = this.RULE("entry", (): DictExpression["entries"][number] => {
    const key = this.OR({
      ERR_MSG: "a key in quotes",
      DEF: [{ ALT: () => this.#token(T.Quoted, (token) => literal(valueOf(token), this.spanOf(token))) }],
    });
    this.CONSUME(T.Colon);
    return { key, value: this.SUBRULE(this.expression) };
  });

  /** Items with commas between them, and perhaps one after the last. */
  #separated<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    let mayFollow = true;
    this.MANY({
      GATE: () => mayFollow,
      DEF: () => {
        items.push(item());
        mayFollow = this.OPTION(() => this.CONSUME(T.Comma)) !== undefined;
      },
    });
    return items;
  }

  #token(type: TokenType, build: (token: IToken) => Expression): Expression {
    const token = this.CONSUME(type);
    return this.ACTION(() => build(token));
  }

  #variable(token: IToken): Expression {
    return variableRead(token.image.slice(1), this.spanOf(token), this.#tailOf(token, 1));
  }

  #rootedName(token: IToken): Expression {
    const [root = "", key = ""] = token.image.split(".");
    return readOf(root, this.spanOf(token), { kind: "key", key, span: this.#tailOf(token, root.length + 1) });
  }

  #tailOf(token: IToken, skipped: number): Span {
    return this.text.spanOf(this.offsetOf(token) + skipped, this.offsetOf(token) + token.image.length);
  }

  #refuseChain(operator: IToken, next: IToken): void {
    if (levelOf(operator) !== ORDERING_LEVEL || levelOf(next) !== ORDERING_LEVEL) return;
    throw new Failure("comparisons do not chain", { span: this.spanOf(next), hint: "write `a < b && b < c`" });
  }
}

const grammar = new KeylessGrammar();

/** Parses a stretch of text that is one bare expression. Throws a `Failure`. */
export const parseExpression = (text: MappedText, start: number, end: number): Expression =>
  grammar.parse(text, start, end);
