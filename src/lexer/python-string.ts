import { MAX_DEPTH } from "../source/limits.ts";

/** Finds the parts of a Python string literal. A field of an f-string may hold further strings, in any quotes. */

export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** `{code!conversion:spec}` */
export interface StringField extends Stretch {
  readonly conversion: string | undefined;
  readonly spec: readonly StringPart[];
}

/** A bare stretch is text, with its escapes not yet decoded. */
export type StringPart = Stretch | StringField;

export interface ScannedString {
  /** In lower case. */
  readonly prefix: string;
  readonly parts: readonly StringPart[];
  readonly end: number;
}

const OPENING = /(rb|br|rf|fr|[rbuf]|)('''|"""|'|")/iy;

function openingAt(text: string, offset: number): RegExpExecArray | null {
  OPENING.lastIndex = offset;
  return OPENING.exec(text);
}

/** Undefined when no string starts here, or it is malformed. */
export function scanString(text: string, offset: number, depth = 0): ScannedString | undefined {
  const [opening, letters = "", quote = ""] = openingAt(text, offset) ?? [];
  if (!opening) return undefined;
  const prefix = letters.toLowerCase();
  const body = scanParts(text, offset + opening.length, quote, prefix, depth);
  return body && { prefix, ...body };
}

type Parts = Omit<ScannedString, "prefix">;

/** Up to and past `closer`: a quote, or the brace that ends a field's spec. */
function scanParts(text: string, from: number, closer: string, prefix: string, depth: number): Parts | undefined {
  const parts: StringPart[] = [];
  const hasFields = prefix.includes("f");
  let start = from;
  for (let at = from; at < text.length && depth < MAX_DEPTH;) {
    if (text.startsWith(closer, at)) return { parts: [...parts, { start, end: at }], end: at + closer.length };
    const [character, next] = [text.charAt(at), text.charAt(at + 1)];
    if (character === "\n" && closer.length === 1) return undefined;
    if (!hasFields || (character !== "{" && character !== "}")) {
      at += character === "\\" && !(hasFields && /[{}]/.test(next)) ? 2 : 1;
    } else if (next === character && closer !== "}") {
      parts.push({ start, end: at + 1 });
      start = at += 2;
    } else {
      const field = character === "{" ? scanField(text, at + 1, prefix, depth + 1) : undefined;
      if (!field) return undefined;
      parts.push({ start, end: at }, ...field.parts);
      start = at = field.end;
    }
  }
  return undefined;
}

function scanField(text: string, start: number, prefix: string, depth: number): Parts | undefined {
  const end = endOfCode(text, start, depth);
  if (end === undefined) return undefined;
  const conversion = text.charAt(end) === "!" ? text.charAt(end + 1) : undefined;
  const after = conversion === undefined ? end : end + 2;
  const bare = text.charAt(after) === "}" ? { parts: [], end: after + 1 } : undefined;
  const spec = text.charAt(after) === ":" ? scanParts(text, after + 1, "}", prefix, depth) : bare;
  return spec && { parts: [{ start, end, conversion, spec: spec.parts }], end: spec.end };
}

function endOfCode(text: string, start: number, depth: number): number | undefined {
  let open = 0;
  for (let at = start; at < text.length; at++) {
    const character = text.charAt(at);
    if (open === 0 && (/[}:]/.test(character) || (character === "!" && text.charAt(at + 1) !== "="))) return at;
    if (/[([{]/.test(character)) open++;
    else if (/[)\]}]/.test(character)) open--;
    else if (openingAt(text, at) && (/['"]/.test(character) || !/\w/.test(text.charAt(at - 1)))) {
      const inner = scanString(text, at, depth);
      if (!inner) return undefined;
      at = inner.end - 1;
    }
  }
  return undefined;
}
