import { createToken, type ILexingResult, type IToken, Lexer, type TokenType } from "chevrotain";
import { MEBIBYTE } from "../source/limits.ts";

/** A token with fixed text, which is also how messages name it. */
export const symbol = (name: string, text: string, ...categories: TokenType[]): TokenType =>
  createToken({ name, pattern: text, label: `\`${text}\``, categories });

export const keyword = (name: string, word: string, ...categories: TokenType[]): TokenType =>
  createToken({ name, pattern: new RegExp(`${word.replace(" ", "\\s+")}\\b`), label: `\`${word}\``, categories });

/** Matches no text itself; other tokens belong to it. */
export const category = (name: string, label: string): TokenType => createToken({ name, pattern: Lexer.NA, label });

/** Text in either kind of quotes, with escapes. It is matched in runs, so that a long text needs no stack. */
export const QUOTED = /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'/;

export const Space = createToken({ name: "Space", pattern: /\s+/, group: Lexer.SKIPPED });

/** Spans are offsets, so lines go untracked. The first fault ends the scan. */
export const lexerOf = (tokens: TokenType[]): Lexer =>
  new Lexer(tokens, { positionTracking: "onlyOffset", recoveryEnabled: false });

/**
 * The tokens up to the first fault. They take far more memory than their text, so `checkLimits`, which throws, is
 * first shown those of ever longer starts of a large text.
 */
export function tokenize(lexer: Lexer, text: string, checkLimits: (tokens: readonly IToken[]) => void): ILexingResult {
  for (let length = MEBIBYTE / 4; ; length *= 3) {
    const scanned = lexer.tokenize(text.slice(0, length));
    checkLimits(scanned.tokens);
    if (length >= text.length) return scanned;
  }
}
