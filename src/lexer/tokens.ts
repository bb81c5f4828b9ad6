import { createToken, Lexer, type TokenType } from "chevrotain";

/** A token with fixed text, which is also how messages name it. */
export const symbol = (name: string, text: string, ...categories: TokenType[]): TokenType =>
  createToken({ name, pattern: text, label: `\`${text}\``, categories });

export const keyword = (name: string, word: string, ...categories: TokenType[]): TokenType =>
  createToken({ name, pattern: new RegExp(`${word.replace(" ", "\\s+")}\\b`), label: `\`${word}\``, categories });

/** Matches no text itself; other tokens belong to it. */
export const category = (name: string, label: string): TokenType => createToken({ name, pattern: Lexer.NA, label });

/** Text in either kind of quotes, where a backslash keeps the next character from closing it. */
export const QUOTED = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'/;

export const Space = createToken({ name: "Space", pattern: /\s+/, group: Lexer.SKIPPED });

/** Spans are offsets, so lines go untracked. The first fault ends the scan. */
export const lexerOf = (tokens: TokenType[]): Lexer =>
  new Lexer(tokens, { positionTracking: "onlyOffset", recoveryEnabled: false });
