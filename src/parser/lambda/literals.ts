import { scanString, type Stretch, type StringField, type StringPart } from "../../lexer/python-string.ts";
import { Failure } from "../../source/errors.ts";
import type { MappedText } from "../../source/mapped-text.ts";
import type { Span } from "../../source/source.ts";
import { floatOf, intOf, type Numeric } from "../../value/number.ts";
import { constant, type FieldTerm, type Term } from "./tree.ts";

const INT = /^(?:0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|[1-9](?:_?\d)*|0(?:_?0)*)$/i;

/** Throws a `Failure` for text that is no int or float. */
export function numberOf(text: string, span?: Span): Numeric {
  const digits = text.replaceAll("_", "");
  if (INT.test(text)) return intOf(BigInt(digits));
  if (/j$/i.test(text)) throw new Failure("complex numbers are not supported", { span });
  const isFloat = /[.e]/i.test(text) && !Number.isNaN(Number(digits)) && !/^0[xob]|(?<!\d)_|_(?!\d)/i.test(text);
  if (!isFloat) throw new Failure(`\`${text}\` is not a number`, { span });
  return floatOf(Number(digits));
}

const ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|\r\n|[^])/g;

// oxfmt-ignore
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  "\n": "", "\r\n": "", "\\": "\\", "'": "'", '"': '"', a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v",
};

/** Throws a `Failure` for an escape that gives no character. */
export function decodeEscapes(text: string, span?: Span): string {
  return text.replaceAll(ESCAPE, (escape) => {
    const body = escape.slice(1);
    if (body === "N") throw new Failure("`\\N{...}` is not supported", { span, hint: "write the character itself" });
    if (!/^[0-7xuU]/.test(body)) return SHORT_ESCAPES[body] ?? escape;
    const code = /^\d/.test(body) ? Number.parseInt(body, 8) : Number.parseInt(body.slice(1), 16);
    if (code <= 0x10ffff) return String.fromCodePoint(code);
    throw new Failure(`the escape \`${escape}\` is not valid`, { span });
  });
}

/** A field whose code is still to be parsed. */
export interface PendingField extends Stretch {
  readonly field: FieldTerm;
}

/** The pieces of the string that starts at `offset`. Each field of an f-string is added to `pending`. */
export function stringPieces(text: MappedText, offset: number, pending: PendingField[]): Term[] {
  const { prefix = "", parts = [], end = offset } = scanString(text.text, offset) ?? {};
  if (prefix.includes("b")) throw new Failure("bytes are not supported", { span: text.spanOf(offset, end) });

  function piecesOf(part: StringPart): Term[] {
    const [written, span] = [text.text.slice(part.start, part.end), text.spanOf(part.start, part.end)];
    if ("spec" in part) return fieldPieces(part, written, span);
    return [constant(prefix.includes("r") ? written : decodeEscapes(written, span), span)];
  }

  function fieldPieces(part: StringField, code: string, span: Span): Term[] {
    if (part.conversion !== undefined && !"rsa".includes(part.conversion)) {
      throw new Failure("a field's conversion is `!r`, `!s` or `!a`", { span });
    }
    // `{x=}` shows its own code first.
    const echoes = code.trimEnd().endsWith("=");
    const conversion = part.conversion ?? (echoes && part.spec.length === 0 ? "r" : undefined);
    const spec: Term = { kind: "text", items: part.spec.flatMap(piecesOf), span };
    const field: FieldTerm = { kind: "field", value: constant(null, span), conversion, spec, span };
    pending.push({ field, start: part.start, end: echoes ? part.start + code.lastIndexOf("=") : part.end });
    return echoes ? [constant(code, span), field] : [field];
  }

  return parts.flatMap(piecesOf);
}

export function joinPieces(items: readonly Term[], span: Span): Term {
  const texts = items.flatMap((item) => (item.kind === "constant" ? String(item.value) : []));
  return texts.length === items.length ? constant(texts.join(""), span) : { kind: "text", items, span };
}
