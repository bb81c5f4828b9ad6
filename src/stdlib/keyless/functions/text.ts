import { defineFunction, type FunctionDefinition, param } from "../../../model/function.ts";
import { t } from "../../../model/type.ts";
import { readExactJson } from "../../../value/decimal.ts";
import { dictGet, dictSize } from "../../../value/dict.ts";
import { writeJson } from "../../../value/json-write.ts";
import { checkItemCount } from "../../../value/size.ts";
import { isList } from "../../../value/value.ts";
import { joinText } from "../../python/strings.ts";
import { equals, toText } from "../values.ts";

const X = param("x", t.any);
const TEXT = param("text", t.str);
const CONTAINER = param("x", t.union(t.str, t.list(t.any), t.dict()));

const ofText = (name: string, help: string, run: (text: string) => string): FunctionDefinition =>
  defineFunction({ name, help, params: [TEXT], returns: t.str, run });

const textTest = (name: string, help: string, run: (whole: string, text: string) => boolean): FunctionDefinition =>
  defineFunction({ name, help, params: [param("x", t.str), TEXT], returns: t.bool, run });

export const TEXT_FUNCTIONS: readonly FunctionDefinition[] = [
  defineFunction({
    name: "toString",
    help: "A value as it reads inside text.",
    params: [X],
    returns: t.str,
    run: toText,
  }),
  defineFunction({ name: "toJson", help: "A value as compact JSON.", params: [X], returns: t.str, run: writeJson }),
  defineFunction({
    name: "fromJson",
    help: "The value that JSON text holds, with every digit.",
    params: [TEXT],
    returns: t.any,
    run: readExactJson,
  }),
  defineFunction({
    name: "concat",
    help: "One tuple, if all are tuples; else their texts, joined.",
    params: [X],
    rest: param("more", t.any),
    returns: t.any,
    run(...all) {
      const lists = all.filter(isList);
      if (lists.length < all.length) return joinText(all.map(toText), "");
      checkItemCount(lists.reduce((count, list) => count + list.length, 0));
      return lists.flatMap((list) => list);
    },
  }),
  defineFunction({
    name: "length",
    help: "The characters of text, the items of a tuple or the keys of a dict.",
    params: [CONTAINER],
    returns: t.int,
    run: (x) => (typeof x === "string" ? Array.from(x).length : isList(x) ? x.length : dictSize(x)),
  }),
  defineFunction({
    name: "contains",
    help: "Whether text holds other text, a tuple an equal item, or a dict a key.",
    params: [CONTAINER, param("item", t.any)],
    returns: t.bool,
    run(x, item) {
      if (isList(x)) return x.some((each) => equals(each, item));
      // Null reads as empty text, which all text would hold.
      if (item === null) return false;
      return typeof x === "string" ? x.includes(toText(item)) : dictGet(x, toText(item)) !== undefined;
    },
  }),
  textTest("startsWith", "Whether text starts with other text.", (whole, text) => whole.startsWith(text)),
  textTest("endsWith", "Whether text ends with other text.", (whole, text) => whole.endsWith(text)),
  defineFunction({
    name: "split",
    help: "The parts of text between separators or, with an empty one, its characters.",
    params: [param("x", t.str), TEXT],
    returns: t.list(t.str),
    run(whole, separator) {
      const parts = separator === "" ? Array.from(whole) : whole.split(separator);
      checkItemCount(parts.length);
      return parts;
    },
  }),
  defineFunction({
    name: "join",
    help: "The texts of a tuple's items, with a separator between them.",
    params: [param("x", t.list(t.any)), TEXT],
    returns: t.str,
    run: (items, separator) => joinText(items.map(toText), separator),
  }),
  ofText("lower", "Text in lower case.", (text) => text.toLowerCase()),
  ofText("upper", "Text in upper case.", (text) => text.toUpperCase()),
  ofText("trim", "Text without the white space around it.", (text) => text.trim()),
];
