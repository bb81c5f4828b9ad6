import { Failure } from "../../source/errors.ts";
import { checkTextLength } from "../../value/size.ts";
import type { List, Value } from "../../value/value.ts";
import { formatValue } from "./format-spec.ts";
import { itemAt } from "./sequences.ts";
import { escapeNonAscii, toQuotedText, toText } from "./text.ts";

/** A doubled brace, a field (whose spec may hold plain fields), or a stray brace. */
const PIECE = /\{\{|\}\}|\{([^{}[!:]*)((?:\[[^\]{}]+\])*)(?:!([^{}:]))?(?::((?:[^{}]|\{[^{}]*\})*))?\}|[{}]/g;

/** What `!s`, `!r` and `!a` do. */
export function convertField(value: Value, conversion: string): string {
  if (conversion === "s") return toText(value);
  if (conversion === "r") return toQuotedText(value);
  if (conversion === "a") return escapeNonAscii(toQuotedText(value));
  throw new Failure(`\`!${conversion}\` is not a conversion`, { hint: "write `!s` or `!r`" });
}

/** Python's `template.format(*values, **named)`. */
export function formatText(template: string, values: List, named?: ReadonlyMap<string, Value>): string {
  let next = 0;
  let isNumbered = false;
  let length = 0;

  function valueOf(name: string): Value {
    if (name.includes(".")) throw new Failure(`the field \`{${name}}\` reads an attribute, which is not supported`);
    const isPositional = /^\d*$/.test(name);
    isNumbered ||= isPositional && name !== "";
    const value = isPositional ? values[name === "" ? next++ : Number(name)] : named?.get(name);
    if (isNumbered && next > 0) throw new Failure("a format cannot mix `{}` with numbered fields");
    if (value !== undefined) return value;
    throw new Failure(`the format has no value for its field \`{${name || next - 1}}\``, {
      hint: isPositional ? undefined : "write `{}` or `{0}` for a value, and `{{` for a brace",
    });
  }

  const fill = (text: string): string =>
    text.replaceAll(PIECE, (piece, name?: string, keys: string = "", conversion?: string, spec: string = "") => {
      if (piece.length === 1) {
        throw new Failure(`the format has a stray \`${piece}\``, { hint: `write \`${piece + piece}\` for a brace` });
      }
      if (name === undefined) return piece.charAt(0);
      let value = valueOf(name);
      for (const [, key = ""] of keys.matchAll(/\[([^\]]+)\]/g)) {
        value = itemAt(value, /^\d+$/.test(key) ? Number(key) : key);
      }
      const written = formatValue(conversion ? convertField(value, conversion) : value, fill(spec));
      checkTextLength((length += written.length));
      return written;
    });

  return fill(template);
}
