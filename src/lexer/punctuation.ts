import { symbol } from "./tokens.ts";

/** Tokens that the expression languages share. */

export const Comma = symbol("Comma", ",");
export const Colon = symbol("Colon", ":");
export const OpenParen = symbol("OpenParen", "(");
export const CloseParen = symbol("CloseParen", ")");
export const OpenBracket = symbol("OpenBracket", "[");
export const CloseBracket = symbol("CloseBracket", "]");
export const OpenBrace = symbol("OpenBrace", "{");
export const CloseBrace = symbol("CloseBrace", "}");

export const PUNCTUATION = [Comma, Colon, OpenParen, CloseParen, OpenBracket, CloseBracket, OpenBrace, CloseBrace];
