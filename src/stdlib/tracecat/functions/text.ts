import { decodeHTMLStrict } from "entities/decode";
import { defineFunction, type FunctionDefinition, param } from "../../../model/function.ts";
import { t } from "../../../model/type.ts";
import { checkTextLength } from "../../../value/size.ts";
import { isList, type Value } from "../../../value/value.ts";
import { formatText } from "../../python/format.ts";
import { regexOf } from "../../python/regex.ts";
import { iterate, sliceText, splitText } from "../../python/sequences.ts";
import { capitalize, joinText, replaceText, splitWords, strip, titleize } from "../../python/strings.ts";
import { toText } from "../../python/text.ts";
import { forEachMember, isText, ofText } from "./signatures.ts";

const text = param("text", t.str);
const pattern = param("pattern", t.str);

const SEPARATOR_ESCAPES: Readonly<Record<string, string>> = { "\\n": "\n", "\\t": "\t", "\\r": "\r", "\\\\": "\\" };

/** Letters that are not another letter with an accent. */
const ASCII_SPELLINGS: Readonly<Record<string, string>> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  đ: "d",
  ð: "d",
  ħ: "h",
  ı: "i",
  ł: "l",
  þ: "th",
};

function slugify(title: string): string {
  const ascii = title
    .normalize("NFKD")
    .replaceAll(/\p{M}/gu, "")
    .replaceAll(/\P{ASCII}/gu, (letter) => ASCII_SPELLINGS[letter.toLowerCase()] ?? letter);
  const words = decodeHTMLStrict(ascii)
    .toLowerCase()
    .replaceAll(/(?<=\d),(?=\d)/g, "");
  return strip(words.replaceAll(/[^a-z0-9]+/g, "-"), "-");
}

function affix(name: string, help: string, attach: (item: string, extra: string) => string): FunctionDefinition {
  return defineFunction({
    name,
    help,
    params: [param("value", t.any), param(name, t.any)],
    returns: ([value = t.any]) =>
      value.kind === "any"
        ? t.union(t.str, t.list(t.str))
        : forEachMember(value, ({ kind }) => (kind === "list" ? t.list(t.str) : t.str)),
    run(value, extra) {
      const extraText = toText(extra);
      let length = 0;
      const attachTo = (item: Value): string => {
        const joined = attach(toText(item), extraText);
        checkTextLength((length += joined.length));
        return joined;
      };
      return isList(value) ? value.map(attachTo) : attachTo(value);
    },
  });
}

export const TEXT_FUNCTIONS = [
  ofText("lowercase", t.str, "The text in lower case.", (value) => value.toLowerCase()),
  ofText("uppercase", t.str, "The text in upper case.", (value) => value.toUpperCase()),
  ofText("capitalize", t.str, "The text with a capital first, and the rest in lower case.", capitalize),
  ofText("titleize", t.str, "The text with a capital at the start of each run of letters.", titleize),
  ofText("slugify", t.str, "The text as lower-case ASCII words joined by `-`.", slugify),
  defineFunction({
    name: "concat",
    help: "The texts, one after another.",
    params: [],
    rest: param("texts", t.str),
    returns: t.str,
    run: (...texts) => joinText(texts, ""),
  }),
  defineFunction({
    name: "join",
    help: "The texts with a separator between them. The separator may be spelt with `\\n`, `\\t`, `\\r` and `\\\\`.",
    params: [param("texts", t.union(t.list(t.str), t.dict(t.any, t.str), t.str)), param("separator", t.str)],
    returns: t.str,
    run: (texts, separator) =>
      joinText(
        iterate(texts).map(toText),
        separator.replaceAll(/\\[ntr\\]/g, (escape) => SEPARATOR_ESCAPES[escape] ?? escape),
      ),
  }),
  defineFunction({
    name: "split",
    help: "The parts between separators. With `None`, the words between white space.",
    params: [text, param("separator", t.nullable(t.str))],
    returns: t.list(t.str),
    run: (value, separator) => (separator === null ? splitWords(value) : splitText(value, separator)),
  }),
  defineFunction({
    name: "strip",
    help: "The text less any of these characters at its ends. `None` stands for white space.",
    params: [text, param("characters", t.nullable(t.str))],
    returns: t.str,
    run: strip,
  }),
  defineFunction({
    name: "replace",
    help: "The text with `new` wherever it has `old`.",
    params: [text, param("old", t.str), param("new", t.str)],
    returns: t.str,
    run: replaceText,
  }),
  defineFunction({
    name: "slice",
    help: "So many characters or items from `start` on. A negative start counts from the end.",
    params: [param("items", t.union(t.str, t.list(t.any))), param("start", t.int), param("length", t.int)],
    returns: ([items]) =>
      forEachMember(items, (each) => (isText(each) ? t.str : each.kind === "list" ? each : undefined)),
    run(items, from, length) {
      const [start, reach] = [Number(from), Number(BigInt(from) + BigInt(length))];
      const end = start < 0 && reach >= 0 ? undefined : reach;
      return typeof items === "string" ? sliceText(items, { start, end }) : items.slice(start, end);
    },
  }),
  defineFunction({
    name: "startswith",
    help: "Whether the text starts with the prefix.",
    params: [text, param("prefix", t.str)],
    returns: t.bool,
    run: (value, prefix) => value.startsWith(prefix),
  }),
  defineFunction({
    name: "endswith",
    help: "Whether the text ends with the suffix.",
    params: [text, param("suffix", t.str)],
    returns: t.bool,
    run: (value, suffix) => value.endsWith(suffix),
  }),
  affix("prefix", "Puts text before a value, or before each item of a list.", (item, prefix) => prefix + item),
  affix("suffix", "Puts text after a value, or after each item of a list.", (item, suffix) => item + suffix),
  defineFunction({
    name: "format",
    help: "Fills the fields of a template, such as `{}` and `{0:.2f}`, as Python's `str.format` does.",
    params: [param("template", t.str)],
    rest: param("values", t.any),
    returns: t.str,
    run: (template, ...values) => formatText(template, values),
  }),
  defineFunction({
    name: "regex_match",
    help: "Whether a regular expression matches at the start of the text.",
    params: [pattern, text],
    returns: t.bool,
    run: (source, value) => regexOf(source).matchesAtStart(value),
  }),
  defineFunction({
    name: "regex_not_match",
    help: "Whether a regular expression fails to match at the start of the text.",
    params: [pattern, text],
    returns: t.bool,
    run: (source, value) => !regexOf(source).matchesAtStart(value),
  }),
  defineFunction({
    name: "regex_extract",
    help: "The first group that took part in the first match, or else that whole match; `None` for no match.",
    params: [pattern, text],
    returns: t.nullable(t.str),
    run(source, value) {
      const [whole = null, ...groups] = regexOf(source).search(value) ?? [];
      return groups.find((group) => group !== undefined) ?? whole;
    },
  }),
];
