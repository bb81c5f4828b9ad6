import type { Scalar } from "yaml";
import { type Escapes, MappedText } from "../../source/mapped-text.ts";
import type { Span } from "../../source/source.ts";

const SINGLE_QUOTED: Escapes = { pattern: /''/y, decode: () => "'" };

const DOUBLE_QUOTED: Escapes = {
  pattern: /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])/y,
  decode(escape) {
    if (escape.length > 2) return String.fromCodePoint(Math.min(Number.parseInt(escape.slice(2), 16), 0x10ffff));
    // Lining up needs only to know whether an escape gives white space.
    return /[\stnvfrN_LP]/.test(escape.charAt(1)) ? " " : escape.charAt(1);
  },
};

/** A scalar's text, mapped back to the place where it is written. */
export function textOfScalar(scalar: Scalar, { source, start, end }: Span): MappedText {
  const text = scalar.source ?? "";
  switch (scalar.type) {
    case "QUOTE_SINGLE":
      return new MappedText(text, source.span(start + 1, end - 1), SINGLE_QUOTED);
    case "QUOTE_DOUBLE":
      return new MappedText(text, source.span(start + 1, end - 1), DOUBLE_QUOTED);
    case "BLOCK_FOLDED":
    case "BLOCK_LITERAL":
      return new MappedText(text, source.span(source.text.indexOf("\n", start) + 1 || end, end));
    default:
      return new MappedText(text, source.span(start, end));
  }
}
