import {
  EmbeddedActionsParser,
  EOF,
  type IParserErrorMessageProvider,
  type IToken,
  type Lexer,
  tokenLabel,
  type TokenType,
} from "chevrotain";
import { tokenize } from "../lexer/tokens.ts";
import { Failure } from "../source/errors.ts";
import { formatCount, MAX_DEPTH, MAX_NODES, TOO_DEEP, TOO_MANY_NODES } from "../source/limits.ts";
import { MappedText } from "../source/mapped-text.ts";
import type { Span } from "../source/source.ts";
import { shorten } from "../source/wording.ts";
import { curlyQuoteHint } from "./curly-quotes.ts";

/** A chain of operators is a tree as deep as it is long, and every later stage recurses over it. */
const MAX_CHAIN = 1000;

const describe = (token: IToken | undefined): string =>
  !token || token.tokenType === EOF ? "the end" : `\`${shorten(token.image, 30)}\``;

const MESSAGES: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected, actual }) => `expected ${tokenLabel(expected)}, found ${describe(actual)}`,
  buildNotAllInputParsedMessage: ({ firstRedundant }) => `unexpected ${describe(firstRedundant)}`,
  buildNoViableAltMessage: ({ customUserDescription, actual }) =>
    `expected ${customUserDescription ?? "something else"}, found ${describe(actual[0])}`,
  buildEarlyExitMessage: ({ customUserDescription, actual }) =>
    `expected ${customUserDescription ?? "something else"}, found ${describe(actual[0])}`,
};

/** What our Chevrotain grammars share: spans that lead back to the file, plain messages, and the limits. */
export abstract class Grammar extends EmbeddedActionsParser {
  readonly #lexer: Lexer;
  #text = MappedText.standalone("", "");
  #start = 0;

  protected constructor(tokens: TokenType[], lexer: Lexer) {
    super(tokens, { errorMessageProvider: MESSAGES, maxLookahead: 2 });
    this.#lexer = lexer;
  }

  /** Parses a stretch of text with one rule. Throws a `Failure` with a span. */
  protected parseWith<T>(rule: () => T, text: MappedText, start: number, end: number): T {
    [this.#text, this.#start] = [text, start];
    try {
      return this.#parse(rule, end);
    } catch (error) {
      // A chain of operators can use up the stack within its limit.
      if (!(error instanceof RangeError)) throw error;
      throw new Failure("the expression is too long, or nests too deeply", { span: text.spanOf(start, end) });
    }
  }

  #parse<T>(rule: () => T, end: number): T {
    const [text, start] = [this.#text, this.#start];
    const { tokens, errors } = tokenize(this.#lexer, text.text.slice(start, end), (found) => this.#checkCount(found));
    this.vet(tokens);
    if (errors[0]) throw this.#strayCharacter(start + errors[0].offset);
    this.#checkNesting(tokens);
    this.input = this.fold(tokens);
    const result = rule();
    const [error] = this.errors;
    if (!error) return result;
    const last = tokens.at(-1);
    const atEnd = last ? this.spanOf(last) : text.spanOf(start, end);
    throw new Failure(error.message, { span: error.token.tokenType === EOF ? atEnd : this.spanOf(error.token) });
  }

  /** A chance to refuse tokens with a better message than the grammar would give. */
  protected vet(_tokens: readonly IToken[]): void {}

  /** A chance to parse some of the tokens ahead of the rest. */
  protected fold(tokens: IToken[]): IToken[] {
    return tokens;
  }

  /** The way out of a character that starts no token. */
  protected hintForStray(character: string): string | undefined {
    return curlyQuoteHint(character);
  }

  /** Whether a token makes the tree one level deeper without opening a bracket. */
  protected chains(_token: IToken): boolean {
    return false;
  }

  protected get text(): MappedText {
    return this.#text;
  }

  /** A token's offset in `text`. */
  protected offsetOf(token: IToken): number {
    return this.#start + token.startOffset;
  }

  /** From a token to another, by default the same. */
  protected spanOf(first: IToken, last: IToken = first): Span {
    return this.#text.spanOf(this.offsetOf(first), this.offsetOf(last) + last.image.length);
  }

  /** From a token to the last one consumed. */
  protected spanFrom(first: IToken): Span {
    return this.spanOf(first, this.LA(0));
  }

  #strayCharacter(offset: number): Failure {
    const [character = ""] = this.#text.text.slice(offset, offset + 2);
    const span = this.#text.spanOf(offset, offset + character.length);
    if (/["'`]/.test(character)) return new Failure("this quote is never closed", { span });
    return new Failure(`unexpected \`${character}\``, { span, hint: this.hintForStray(character) });
  }

  #checkCount(tokens: readonly IToken[]): void {
    // Each item of a list has its comma.
    const surplus = tokens[2 * MAX_NODES];
    if (surplus) throw this.#pastLimit(`has ${TOO_MANY_NODES}`, surplus);
  }

  #checkNesting(tokens: readonly IToken[]): void {
    const outerChains: number[] = [];
    let chain = 0;
    for (const token of tokens) {
      if (this.chains(token)) chain++;
      if (/^[([{]$/.test(token.image)) outerChains.push(chain);
      else if (token.image === ",") chain = outerChains.at(-1) ?? 0;
      else if (/^[)\]}]$/.test(token.image)) chain = outerChains.pop() ?? chain;
      if (outerChains.length > MAX_DEPTH) throw this.#pastLimit(`is ${TOO_DEEP}`, token);
      if (chain > MAX_CHAIN) throw this.#pastLimit(`chains more than ${formatCount(MAX_CHAIN)} operators`, token);
    }
  }

  #pastLimit(fault: string, token: IToken): Failure {
    return new Failure(`the expression ${fault}`, { span: this.spanOf(token) });
  }
}
