import type { ActionParameter } from "../../model/action.ts";
import { readItems } from "../../model/misfit.ts";
import { plainValue } from "../../model/plain-words.ts";
import { t } from "../../model/type.ts";
import { Failure } from "../../source/errors.ts";
import { suggest } from "../../source/suggest.ts";
import { type Dict, dictEntries, dictGet, dictKeys, dictOf, isDict } from "../../value/dict.ts";
import { jsonKey } from "../../value/json-write.ts";
import { Unknown } from "../../value/unknown.ts";
import { isList, type Value } from "../../value/value.ts";

const PART = /\.([^.[\]]+)|\[(-?\d+)\]|\['([^']*)'\]|\["([^"]*)"\]/gy;

/** The keys and indexes of a dotted path such as `$.items[0].id`. Throws a `Failure`. */
export function parseSelector(selector: string): (string | number)[] {
  const path = /^\$(?:[.[]|$)/.test(selector) ? selector.slice(1) : selector.replace(/^(?=[^[])/, ".");
  const parts = [...path.matchAll(PART)];
  if (parts.map(([text]) => text).join("") !== path) {
    throw new Failure(`\`${selector}\` is not a selector`, { hint: "write a dotted path, such as `items[0].id`" });
  }
  return parts.map(([, name, index, single, double]) => name ?? single ?? double ?? Number(index));
}

/** A key of a dict, or an index of a list; a negative index counts from the end. */
export function memberOf(value: Value, key: string | number): Value | undefined {
  if (isDict(value)) return dictGet(value, String(key));
  return isList(value) && /^-?\d+$/.test(String(key)) ? value.at(Number(key)) : undefined;
}

/** Throws a `Failure` when it finds nothing. */
export function select(root: Value, selector: string): Value {
  let value = root;
  for (const key of parseSelector(selector)) {
    if (value instanceof Unknown) return value;
    const found = memberOf(value, key);
    if (found === undefined) {
      const { hint } = suggest(String(key), isDict(value) ? dictKeys(value).map(jsonKey) : []);
      throw new Failure(`the selector \`${selector}\` finds nothing: there is no \`${key}\``, { hint });
    }
    value = found;
  }
  return value;
}

export type Response = boolean | string | Dict;

/** An empty selector is its entry's name. */
function selectorsOf(response: Dict): [name: string, selector: string][] {
  const entries = dictEntries(response).map(([key, written]) => [jsonKey(key), written] as const);
  return readItems(
    entries.filter(([, written]) => !(written instanceof Unknown)),
    (written, name) => {
      if (written !== null && typeof written !== "string")
        throw new Failure(`\`response.${name}\` must be a selector, not ${plainValue(written)}`);
      parseSelector(written || name);
      return [name, written || name];
    },
  );
}

export const RESPONSE = {
  type: t.union(t.bool, t.str, t.dict()),
  default: true,
  help: "What to keep of the answer: all (`true`), nothing (`false`), one selector, or selectors by name.",
  refine(response: Response): Response {
    if (typeof response === "string") parseSelector(response);
    if (isDict(response)) selectorsOf(response);
    return response;
  },
} as const satisfies ActionParameter<Response>;

/** A step's outputs as `response` shapes them. Selectors read `answer`, which is part of the whole `outputs`. */
export function shapeResponse(response: Response, outputs: Dict, answer: Value): Dict {
  if (typeof response === "boolean") return response ? outputs : {};
  if (typeof response === "string") return { result: select(answer, response) };
  return dictOf(selectorsOf(response).map(([name, selector]) => [name, select(answer, selector)]));
}
