import { type Piece, scanDollars } from "../../lexer/keyless-template.ts";
import { TEMPLATE_CLOSE, TEMPLATE_OPEN } from "../../lexer/template.ts";
import { type DictExpression, type Expression, literal } from "../../model/expression.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import type { MappedText } from "../../source/mapped-text.ts";
import type { Span } from "../../source/source.ts";
import type { YamlMap, YamlNode } from "../yaml/tree.ts";
import { parseExpression } from "./grammar.ts";
import { variableRead } from "./terms.ts";

/** Turns YAML values into expressions. An alias gets its own, as a run remembers values by their expression. */
export class Templates {
  readonly #diagnostics: Diagnostics;

  constructor(diagnostics: Diagnostics) {
    this.#diagnostics = diagnostics;
  }

  value(node: YamlNode): Expression {
    if (node.kind === "map") return this.dict(node, node.span);
    if (node.kind === "list")
      return { kind: "list", items: node.items.map((item) => this.value(item)), span: node.span };
    return typeof node.value === "string" ? this.text(node.text, node.span) : literal(node.value, node.span);
  }

  /** An absent map is an empty one at `around`. */
  dict(node: YamlMap | undefined, around: Span): DictExpression {
    const entries = Array.from(node?.entries ?? [], ([name, { key, value }]) => ({
      key: literal(name, key.span),
      value: this.value(value),
    }));
    return { kind: "dict", entries, span: node?.span ?? around };
  }

  /** A string that is exactly one `$NAME` or `${{ }}` keeps its value's type. Any other gives text. */
  text(text: MappedText, span: Span): Expression {
    const pieces = scanDollars(text.text);
    if (pieces.every(({ kind }) => kind === "text")) return { ...literal(text.text, span), mapped: text };
    const parts = pieces.map((piece) => this.#piece(text, piece));
    return parts.length === 1 && parts[0] ? parts[0] : { kind: "text", parts, span };
  }

  /** An expression with no `${{ }}` around it. */
  bare(text: MappedText): Expression {
    return this.#parse(text, 0, text.text.length);
  }

  /** For a key that takes one expression, bare or in `${{ }}`. */
  condition(node: YamlNode, key: string): Expression {
    if (node.kind !== "scalar" || node.value === null) {
      this.#diagnostics.report("not-an-expression", node.span, `\`${key}\` must be a boolean or one expression`);
      return { kind: "invalid", span: node.span };
    }
    const { text, value, span } = node;
    if (typeof value !== "string") return literal(value, span);
    if (!value.includes(TEMPLATE_OPEN)) return this.bare(text);
    const [piece, ...others] = scanDollars(value).filter(({ start, end }) => value.slice(start, end).trim() !== "");
    if (piece && piece.kind !== "text" && others.length === 0) return this.#piece(text, piece);
    this.#diagnostics.report("not-an-expression", span, `with text around its \`\${{ }}\`, \`${key}\` is always true`, {
      hint: "put the whole condition in one `${{ }}`, or in none",
    });
    return { kind: "invalid", span };
  }

  #piece(text: MappedText, { kind, start, end }: Piece): Expression {
    const span = text.spanOf(start, end);
    switch (kind) {
      case "text":
        return literal(text.text.slice(start, end), span);
      case "dollar":
        return literal("$", span);
      case "variable":
        return variableRead(text.text.slice(start + 1, end), span, text.spanOf(start + 1, end));
      case "template":
        return this.#parse(text, start + TEMPLATE_OPEN.length, end - TEMPLATE_CLOSE.length);
      case "unclosed":
        return this.#invalid(
          new Failure("this `${{` is never closed", { hint: "end it with `}}`, or write `$${{` for text" }),
          span,
        );
    }
  }

  #parse(text: MappedText, start: number, end: number): Expression {
    const parsed = tryOrFailure(() => parseExpression(text, start, end));
    return parsed instanceof Failure ? this.#invalid(parsed, parsed.span ?? text.spanOf(start, end)) : parsed;
  }

  #invalid(fault: Failure, span: Span): Expression {
    this.#diagnostics.report("bad-expression", span, fault.message, fault);
    return { kind: "invalid", span };
  }
}
