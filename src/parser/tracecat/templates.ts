import { scanTemplates, TEMPLATE_CLOSE, TEMPLATE_OPEN, type TemplatePiece } from "../../lexer/template.ts";
import { type DictExpression, type Expression, literal, operation } from "../../model/expression.ts";
import type { Iteration } from "../../model/step.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import type { MappedText } from "../../source/mapped-text.ts";
import type { Span } from "../../source/source.ts";
import type { YamlMap, YamlNode } from "../yaml/tree.ts";
import { parseTemplateBody } from "./grammar.ts";
import { warnOfLookalikes } from "./lookalikes.ts";

const isIteration = (parsed: Expression | Iteration): parsed is Iteration => !("kind" in parsed);

/** Turns the strings of a Tracecat file into expressions, reporting those that do not parse. */
export class TemplateReader {
  readonly #diagnostics: Diagnostics;
  /** An anchor is read once, however many aliases lead to it. */
  readonly #seen = new Map<YamlNode, Expression>();

  constructor(diagnostics: Diagnostics) {
    this.#diagnostics = diagnostics;
  }

  /** Any YAML value, with templates at any depth and in keys. */
  value(node: YamlNode): Expression {
    const expression = this.#seen.get(node) ?? this.#read(node);
    this.#seen.set(node, expression);
    return expression;
  }

  dict(node: YamlMap): DictExpression {
    const entries = [...node.entries.values()].map(({ key, value }) => ({
      key: this.text(key.text, key.span),
      value: this.value(value),
    }));
    return { kind: "dict", entries, span: node.span };
  }

  /** A string that is exactly one template keeps its value's type. Any other gives text. */
  text(text: MappedText, span: Span): Expression {
    const pieces = text.text.includes(TEMPLATE_OPEN) ? scanTemplates(text.text) : [];
    if (pieces.every(({ kind }) => kind === "text")) return { ...literal(text.text, span), mapped: text };
    const parts = pieces.map((piece) =>
      piece.kind === "text"
        ? literal(text.text.slice(piece.start, piece.end), text.spanOf(piece.start, piece.end))
        : this.#expression(this.#template(text, piece)),
    );
    return parts.length === 1 && parts[0] ? parts[0] : { kind: "text", parts, span };
  }

  /** An expression with no `${{ }}` around it. */
  bare(text: MappedText): Expression {
    return this.#expression(this.#parse(text, 0, text.text.length));
  }

  /** For a key that takes exactly one template. */
  condition(node: YamlNode, key: string): Expression {
    const parsed = this.#sole(node);
    if (parsed) return this.#expression(parsed);
    const isBare = node.kind === "scalar" && !node.text.text.includes(TEMPLATE_OPEN);
    const hint = isBare
      ? "put the condition in `${{ }}`"
      : "put the whole condition in one `${{ }}`, with nothing around it";
    this.#diagnostics.report("not-an-expression", node.span, `\`${key}\` must be exactly one expression`, { hint });
    return { kind: "invalid", span: node.span };
  }

  /** A faulty one has no name, so that it binds every variable and raises nothing more. */
  iteration(node: YamlNode): Iteration {
    const parsed = this.#sole(node);
    if (parsed && isIteration(parsed)) {
      return { ...parsed, collection: operation("iterate", [parsed.collection], parsed.collection.span) };
    }
    if (parsed?.kind !== "invalid") {
      this.#diagnostics.report("not-an-expression", node.span, "`for_each` must be a `for` expression", {
        hint: "write `${{ for var.item in COLLECTION }}`",
      });
    }
    return { name: [], collection: { kind: "invalid", span: node.span }, span: node.span };
  }

  #read(node: YamlNode): Expression {
    if (node.kind === "map") return this.dict(node);
    if (node.kind === "list")
      return { kind: "list", items: node.items.map((item) => this.value(item)), span: node.span };
    if (typeof node.value !== "string") return literal(node.value, node.span);
    warnOfLookalikes(node.text, this.#diagnostics);
    return this.text(node.text, node.span);
  }

  #sole(node: YamlNode): Expression | Iteration | undefined {
    if (node.kind !== "scalar") return undefined;
    const { text } = node.text;
    const [piece, ...others] = scanTemplates(text).filter(({ start, end }) => text.slice(start, end).trim() !== "");
    return piece?.kind === "template" && others.length === 0 ? this.#template(node.text, piece) : undefined;
  }

  #template(text: MappedText, { start, end }: TemplatePiece): Expression | Iteration {
    return this.#parse(text, start + TEMPLATE_OPEN.length, end - TEMPLATE_CLOSE.length);
  }

  #parse(text: MappedText, start: number, end: number): Expression | Iteration {
    const parsed = tryOrFailure(() => parseTemplateBody(text, start, end));
    if (!(parsed instanceof Failure)) return parsed;
    const span = parsed.span ?? text.spanOf(start, end);
    this.#diagnostics.report("bad-expression", span, parsed.message, parsed);
    return { kind: "invalid", span };
  }

  #expression(parsed: Expression | Iteration): Expression {
    if (!isIteration(parsed)) return parsed;
    this.#diagnostics.report("bad-expression", parsed.span, "a `for` expression belongs in `for_each` alone");
    return { kind: "invalid", span: parsed.span };
  }
}
