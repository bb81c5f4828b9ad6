import * as fc from "fast-check";

/** Text that has tripped parsers up: the marks of each grammar, odd characters, and numbers at the edges. */
// oxfmt-ignore
const SPLINTERS = [
  ..."\"'`\\{}[]()<>#&*!|:;,.=?@$%/+-~^_ \t\n", '"""', '#"', '"#', "/*", "*/", "/-", "//", "\\\n", "${{", "{{", "}}",
  ": ", "- ", "? ", "---\n", "<<: ", "&a ", "*a", "!!int ", "!!set ", "|-\n", ">+2\n", "..", "[*]", "[?(@", "[::0]",
  "**", "->", " if ", " else ", " for ", " in ", " not ", "lambda ", "f'{", "<<E\n", "$((", "${", "\\u{", "\\ud800",
  "\\U00110000", "\\x", "\0", "\x1b", "\x1f", "\x02", "\x18", "\x85", "\u00a0", "\u2028", "\ufeff", "“", "é", "ß", "😀",
  "٣", "0", "-1", "1.5", "1e999", "0x", "9007199254740993", "1".repeat(400), "null", "true", "None", "#true", "#nan",
  ".nan", "[]", "{}", '""', "__proto__", "constructor", "toString",
];

const TOKEN = /\w+|\s+|[^]/gu;
const LINE = /.*\n|.+/g;
/** A quoted string, or what follows a YAML key or a KDL property's name. */
const VALUE = /"[^"\n]*"|(?<=: ).+|(?<==)\w+|[^]/gu;

interface Edit {
  readonly unit: RegExp;
  readonly kind: "delete" | "repeat" | "insert" | "replace" | "graft" | "swap" | "cut";
  readonly here: number;
  readonly there: number;
  readonly splinter: string;
}

const place = fc.noBias(fc.nat(1_000_000));

const edits = fc.record<Edit>({
  unit: fc.constantFrom(TOKEN, TOKEN, LINE, VALUE),
  kind: fc.constantFrom("delete", "repeat", "insert", "replace", "replace", "graft", "graft", "swap", "cut"),
  here: place,
  there: place,
  splinter: fc.noBias(fc.constantFrom(...SPLINTERS)),
});

function apply(text: string, { unit, kind, here, there, splinter }: Edit): string {
  const parts: string[] = text.match(unit) ?? [""];
  const values = parts.flatMap((part, index) => (part.length > 1 ? index : []));
  const choices = unit === VALUE && values.length > 0 ? values : [...parts.keys()];
  const [at, other] = [choices[here % choices.length] ?? 0, choices[there % choices.length] ?? 0];
  const [part = "", otherPart = ""] = [parts[at], parts[other]];
  if (kind === "cut") return parts.slice(0, at).join("");
  if (kind === "swap") parts[other] = part;
  parts[at] = {
    delete: "",
    repeat: part.repeat(there % 8 === 0 ? 300 : 2),
    insert: splinter + part,
    replace: splinter,
    graft: otherPart,
    swap: otherPart,
  }[kind];
  return parts.join("");
}

/** One of the texts, with a few slips in it. Most are still close enough to get past the lexer. */
export const mutantsOf = (texts: readonly string[]): fc.Arbitrary<string> =>
  fc
    .tuple(fc.noBias(fc.constantFrom(...texts)), fc.array(edits, { minLength: 1, maxLength: 3 }))
    .map(([text, slips]) => slips.reduce(apply, text));
