import { type IToken, tokenMatcher } from "chevrotain";
import * as T from "../../lexer/tracecat-tokens.ts";
import { type DictExpression, type Expression, literal, operation } from "../../model/expression.ts";
import { keyOf } from "../../model/path.ts";
import type { Iteration } from "../../model/step.ts";
import { Failure } from "../../source/errors.ts";
import type { MappedText } from "../../source/mapped-text.ts";
import type { Span } from "../../source/source.ts";
import { floatOf, intFromDigits } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";
import { OperatorGrammar, operatorOf, precedenceOf } from "../operators.ts";
import { refuseHabits, STRAY_HINTS } from "./habits.ts";
import { parseRead } from "./roots.ts";

/** From loosest to tightest. Unlike Python's, comparisons bind looser than `in` and `is`, and do not chain. */
const levelOf = precedenceOf([
  ["||"],
  ["&&"],
  ["not"],
  ["==", "!=", "<", "<=", ">", ">="],
  ["in", "not in"],
  ["is", "is not"],
  ["+", "-"],
  ["*", "/", "%"],
]);
const NOT_LEVEL = levelOf("not");

function valueOf({ tokenType, image }: IToken): Value {
  // No escape is decoded: a backslash only keeps the next character from closing the string.
  if (tokenType === T.Quoted) return image.slice(1, -1);
  if (tokenType === T.Digits) return image.includes(".") ? floatOf(Number(image)) : intFromDigits(image);
  return image === "None" ? null : image === "True";
}

function combine(operator: string, left: Expression, right: Expression, span: Span): Expression {
  if (operator === "||") return { kind: "or", left, right, span };
  return operator === "&&" ? { kind: "and", left, right, span } : operation(operator, [left, right], span);
}

class ExpressionGrammar extends OperatorGrammar<Expression> {
  constructor() {
    super(T.EXPRESSION_TOKENS, T.expressionLexer);
    this.performSelfAnalysis();
  }

  parse(text: MappedText, start: number, end: number): Expression | Iteration {
    return this.parseWith(() => this.template(), text, start, end);
  }

  protected override vet(tokens: readonly IToken[]): void {
    refuseHabits(tokens, (token) => this.spanOf(token));
  }

  protected override hintForStray(character: string): string | undefined {
    return STRAY_HINTS.get(character) ?? super.hintForStray(character);
  }

  protected override chains(token: IToken): boolean {
    return tokenMatcher(token, T.Infix) || token.tokenType === T.If || token.tokenType === T.OpenBracket;
  }

  private readonly template = this.RULE("template", (): Expression | Iteration =>
    this.OR({
      ERR_MSG: "a value",
      DEF: [{ ALT: () => this.SUBRULE(this.iteration) }, { ALT: () => this.SUBRULE(this.arrowCast) }],
    }),
  );

  private readonly iteration = this.RULE("iteration", (): Iteration => {
    const first = this.CONSUME(T.For);
    const target = this.CONSUME(T.RootedPath);
    this.CONSUME(T.In);
    const collection = this.SUBRULE(this.expression);
    return this.ACTION(() => {
      const { root, path, span } = parseRead(target.image, this.text, this.offsetOf(target));
      const name = path.map(keyOf);
      if (root === "locals" && name.every((key) => key !== undefined)) {
        return { name, collection, span: this.spanFrom(first) };
      }
      throw new Failure("a loop's variable is written `var.NAME`", { span });
    });
  });

  private readonly arrowCast = this.RULE("arrowCast", (): Expression => {
    const first = this.ACTION(() => this.LA(1));
    const value = this.SUBRULE(this.expression);
    const type = this.OPTION(() => {
      this.CONSUME(T.Arrow);
      return this.CONSUME(T.TypeName);
    });
    return this.ACTION(() => (type ? operation(type.image, [value], this.spanFrom(first)) : value));
  });

  protected readonly expression = this.RULE("expression", (): Expression => this.conditional(T, 0));

  /** One rule climbs all the levels, so that 256 nested brackets fit on the stack. */
  protected readonly binary = this.RULE("binary", (loosest: number): Expression => {
    const first = this.ACTION(() => this.LA(1));
    let left = this.SUBRULE(this.operand, { ARGS: [loosest] });
    this.MANY({
      GATE: () => levelOf(operatorOf(this.LA(1))) >= loosest,
      DEF: () => {
        const operator = operatorOf(this.CONSUME(T.Infix));
        const right = this.SUBRULE(this.binary, { ARGS: [levelOf(operator) + 1] });
        this.ACTION(() => (left = combine(operator, left, right, this.spanFrom(first))));
      },
    });
    return left;
  });

  private readonly negation = this.RULE("negation", (): Expression => {
    const not = this.CONSUME(T.Not);
    const operand = this.SUBRULE(this.binary, { ARGS: [NOT_LEVEL + 1] });
    return this.ACTION(() => operation("not", [operand], this.spanFrom(not)));
  });

  /** `not` is one of the choices here, where a rule above this one would cost stack at each bracket. */
  private readonly operand = this.RULE("operand", (loosest: number): Expression => {
    const signs: IToken[] = [];
    this.MANY(() => signs.push(this.CONSUME(T.Sign)));
    const first = this.ACTION(() => this.LA(1));
    let value = this.OR({
      ERR_MSG: "a value",
      DEF: [
        { GATE: () => loosest <= NOT_LEVEL && signs.length === 0, ALT: () => this.SUBRULE(this.negation) },
        { ALT: () => this.SUBRULE(this.read) },
        { ALT: () => this.SUBRULE(this.constant) },
        { ALT: () => this.SUBRULE(this.call) },
        { ALT: () => this.SUBRULE(this.group) },
        { ALT: () => this.SUBRULE(this.list) },
        { ALT: () => this.SUBRULE(this.dict) },
      ],
    });
    this.MANY1(() => {
      this.CONSUME(T.OpenBracket);
      const index = this.SUBRULE(this.expression);
      this.CONSUME(T.CloseBracket);
      this.ACTION(() => (value = operation("[]", [value, index], this.spanFrom(first))));
    });
    return this.ACTION(() =>
      signs.reduceRight((inner, sign) => operation(`unary ${sign.image}`, [inner], this.spanFrom(sign)), value),
    );
  });

  private readonly read = this.RULE("read", (): Expression => {
    const token = this.OR([{ ALT: () => this.CONSUME(T.RootedPath) }, { ALT: () => this.CONSUME(T.RootedNames) }]);
    return this.ACTION(() => parseRead(token.image, this.text, this.offsetOf(token)));
  });

  private readonly constant = this.RULE("constant", (): Expression => {
    const token = this.OR([T.Quoted, T.Digits, T.Constant].map((type) => ({ ALT: () => this.CONSUME(type) })));
    return this.ACTION(() => literal(valueOf(token), this.spanOf(token)));
  });

  private readonly call = this.RULE("call", (): Expression => {
    const token = this.CONSUME(T.FunctionName);
    const args: Expression[] = [];
    this.CONSUME(T.OpenParen);
    this.MANY_SEP({ SEP: T.Comma, DEF: () => args.push(this.SUBRULE(this.expression)) });
    this.CONSUME(T.CloseParen);
    return this.ACTION(() => {
      const [, text = "", ...suffixes] = token.image.split(".");
      const mapped = suffixes.length > 0;
      if (mapped && suffixes.join(".") !== "map") {
        throw new Failure("`.map` is the only suffix that a function takes", { span: this.spanOf(token) });
      }
      const start = this.offsetOf(token) + "FN.".length;
      const name = { text, span: this.text.spanOf(start, start + text.length) };
      return { kind: "call", name, args, mapped, span: this.spanFrom(token) };
    });
  });

  /** Parentheses, which are a cast when a type's name comes first. */
  private readonly group = this.RULE("group", (): Expression => {
    const type = this.OPTION(() => this.CONSUME(T.TypeName));
    this.CONSUME(T.OpenParen);
    const inner = this.SUBRULE(this.expression);
    this.CONSUME(T.CloseParen);
    return this.ACTION(() => (type ? operation(type.image, [inner], this.spanFrom(type)) : inner));
  });

  private readonly list = this.RULE("list", (): Expression => {
    const open = this.CONSUME(T.OpenBracket);
    const items: Expression[] = [];
    this.MANY_SEP({ SEP: T.Comma, DEF: () => items.push(this.SUBRULE(this.expression)) });
    this.CONSUME(T.CloseBracket);
    return this.ACTION(() => ({ kind: "list", items, span: this.spanFrom(open) }));
  });

  private readonly dict = this.RULE("dict", (): Expression => {
    const open = this.CONSUME(T.OpenBrace);
    // Of a repeated key, the last value wins.
    const entries = new Map<Value, DictExpression["entries"][number]>();
    this.MANY_SEP({
      SEP: T.Comma,
      DEF: () => {
        const key = this.CONSUME(T.Quoted);
        this.CONSUME(T.Colon);
        const value = this.SUBRULE(this.expression);
        this.ACTION(() => entries.set(valueOf(key), { key: literal(valueOf(key), this.spanOf(key)), value }));
      },
    });
    this.CONSUME(T.CloseBrace);
    return this.ACTION(() => ({ kind: "dict", entries: [...entries.values()], span: this.spanFrom(open) }));
  });
}

const grammar = new ExpressionGrammar();

/** Parses what stands between `${{` and `}}`. Throws a `Failure` with a span. */
export const parseTemplateBody = (text: MappedText, start: number, end: number): Expression | Iteration =>
  grammar.parse(text, start, end);
