import { equals } from "../stdlib/python/compare.ts";
import { type Dict, dictEntries, isDict } from "../value/dict.ts";
import { jsonKey, writeJson } from "../value/json-write.ts";
import { isNumeric } from "../value/number.ts";
import { Unknown } from "../value/unknown.ts";
import { isList, type Value } from "../value/value.ts";

/** One place at which two values part. A side that has nothing there is undefined. */
export interface Difference {
  readonly path: string;
  readonly expected: Value | undefined;
  readonly actual: Value | undefined;
}

/** Values are held to what they are in JSON, but `1` is `1.0`. With `partly`, a dict may have keys that are not expected. */
export function differences(whole: Difference, { partly = false } = {}): Difference[] {
  const { path, expected, actual } = whole;
  if (expected === undefined || actual === undefined || actual instanceof Unknown) return [whole];
  const within = (part: Difference): Difference[] => differences(part, { partly });

  if (isList(expected) && isList(actual)) {
    const longer = expected.length > actual.length ? expected : actual;
    return longer.flatMap((_, at) => within({ path: `${path}[${at}]`, expected: expected[at], actual: actual[at] }));
  }
  if (isDict(expected) && isDict(actual)) {
    const [wanted, found] = [byKey(expected), byKey(actual)];
    const keys = new Set([...wanted.keys(), ...(partly ? [] : found.keys())]);
    return [...keys].flatMap((key) =>
      within({ path: pathTo(path, key), expected: wanted.get(key), actual: found.get(key) }),
    );
  }
  return areSame(expected, actual) ? [] : [whole];
}

const byKey = (dict: Dict): Map<string, Value> => new Map(dictEntries(dict).map(([key, item]) => [jsonKey(key), item]));

export const pathTo = (path: string, key: string): string =>
  /^[\w@-]+$/.test(key) ? `${path}.${key}` : `${path}[${JSON.stringify(key)}]`;

function areSame(expected: Value, actual: Value): boolean {
  if (isNumeric(expected) && isNumeric(actual)) return Object.is(expected, actual) || equals(expected, actual);
  return writeJson(expected) === writeJson(actual);
}
