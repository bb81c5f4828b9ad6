import type { IToken, ParserMethod, TokenType } from "chevrotain";
import type { Span } from "../source/source.ts";
import { Grammar } from "./grammar.ts";

/** `not in` may be written with any white space. */
export const operatorOf = (token: IToken): string => token.image.replace(/\s+/, " ");

/** Tells an operator's level, given rows of them from loosest to tightest. What is no operator has -1. */
export function precedenceOf(rows: readonly (readonly string[])[]): (operator: string) => number {
  const levels = new Map(rows.flatMap((operators, level) => operators.map((operator) => [operator, level])));
  return (operator) => levels.get(operator) ?? -1;
}

interface Conditional<Tree> {
  readonly kind: "conditional";
  readonly test: Tree;
  readonly whenTrue: Tree;
  readonly whenFalse: Tree;
  readonly span: Span;
}

/** What the two languages with Python's shape share: Tracecat's expressions, and lambdas. */
export abstract class OperatorGrammar<Tree> extends Grammar {
  protected abstract readonly expression: ParserMethod<[], Tree>;
  /** Operands joined by operators of a level or tighter. */
  protected abstract readonly binary: ParserMethod<[loosest: number], Tree>;

  /** The body of `expression`: `A`, or `A if TEST else B`. `loosest` is the level at which `A` starts. */
  protected conditional(words: { If: TokenType; Else: TokenType }, loosest: number): Tree | Conditional<Tree> {
    const first = this.ACTION(() => this.LA(1));
    const whenTrue = this.SUBRULE(this.binary, { ARGS: [loosest] });
    const conditional = this.OPTION((): Conditional<Tree> => {
      this.CONSUME(words.If);
      const test = this.SUBRULE1(this.binary, { ARGS: [0] });
      this.CONSUME(words.Else);
      const whenFalse = this.SUBRULE(this.expression);
      return this.ACTION(() => ({ kind: "conditional", test, whenTrue, whenFalse, span: this.spanFrom(first) }));
    });
    return conditional ?? whenTrue;
  }
}
