import { defineFunction, param } from "../../../model/function.ts";
import { describeValue } from "../../../model/type-faults.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import {
  type Dict,
  dictEntries,
  dictGet,
  dictKeys,
  dictOf,
  dictValues,
  type Entry,
  isDict,
} from "../../../value/dict.ts";
import { readJson } from "../../../value/json-read.ts";
import type { Int } from "../../../value/number.ts";
import { checkItemCount, checkTextLength } from "../../../value/size.ts";
import { isList, type Value } from "../../../value/value.ts";
import { iterate } from "../../python/sequences.ts";
import { toText } from "../../python/text.ts";
import { indexedTypeOf, itemTypeOf, seq } from "./signatures.ts";

const dict = param("dict", t.dict());

export function flattenDict(root: Value, maxDepth: Int): Dict {
  if (!isList(root) && !isDict(root))
    throw new Failure(`the JSON must be an object or an array, not ${describeValue(root)}`);
  const leaves: Entry[] = [];
  let length = 0;
  const visit = (value: Value, path: string, depth: number): void => {
    if (!isList(value) && !isDict(value)) {
      checkTextLength((length += path.length));
      return checkItemCount(leaves.push([path, value]));
    }
    if (depth > maxDepth) throw new Failure(`the value is nested deeper than \`max_depth\`, which is ${maxDepth}`);
    if (isList(value)) for (const [index, item] of value.entries()) visit(item, `${path}[${index}]`, depth + 1);
    else for (const [key, item] of dictEntries(value)) visit(item, (path && `${path}.`) + toText(key), depth + 1);
  };
  visit(root, "", 0);
  return dictOf(leaves);
}

function renamed(key: Value, names: Dict): Value {
  const name = dictGet(names, key);
  if (name === undefined)
    throw new Failure(`\`names\` has no entry for the key ${describeValue(key).replace(/^str /, "")}`);
  return name;
}

export const DICT_FUNCTIONS = [
  defineFunction({
    name: "zip_map",
    help: "A dict that pairs each key with the value in the same position.",
    params: [param("keys", seq), param("values", seq)],
    returns: ([keys, values]) => t.dict(itemTypeOf(values), itemTypeOf(keys)),
    run(keys, values) {
      const items = iterate(values);
      return dictOf(
        iterate(keys)
          .slice(0, items.length)
          .map((key, index) => [key, items[index] ?? null]),
      );
    },
  }),
  defineFunction({
    name: "lookup",
    help: "The value under a key, or `None`.",
    params: [dict, param("key", t.any)],
    returns: t.any,
    run: (entries, key) => dictGet(entries, key) ?? null,
  }),
  defineFunction({
    name: "to_keys",
    help: "A dict's keys.",
    params: [dict],
    returns: ([type]) => t.list(itemTypeOf(type)),
    run: dictKeys,
  }),
  defineFunction({
    name: "to_values",
    help: "A dict's values.",
    params: [dict],
    returns: ([type]) => t.list(indexedTypeOf(type)),
    run: dictValues,
  }),
  defineFunction({
    name: "merge",
    help: "One dict with the entries of all. A later value replaces an earlier one whole.",
    params: [param("dicts", t.list(t.dict()))],
    returns: t.dict(),
    run: (dicts) => dictOf(dicts.flatMap(dictEntries)),
  }),
  defineFunction({
    name: "map_keys",
    help: "The dict with each key renamed as `names` says. Every key must be in `names`.",
    params: [dict, param("names", t.dict())],
    returns: t.dict(),
    run: (entries, names) => dictOf(dictEntries(entries).map(([key, value]) => [renamed(key, names), value])),
  }),
  defineFunction({
    name: "flatten_dict",
    help: "A dict of every scalar inside a value or JSON text, under keys such as `hosts[0].name`.",
    params: [param("value", seq), param("max_depth", t.int, 100)],
    returns: t.dict(t.any, t.str),
    run: (value, maxDepth) => flattenDict(typeof value === "string" ? readJson(value) : value, maxDepth),
  }),
];
