import { alwaysGivesList, type Path } from "../../model/path.ts";
import { findUnknown, Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { compileMatcher, compilePicks, selectOne, selectsOne } from "./steps.ts";

/** What a path finds: a list for `[*]`, a filter or several matches; else the one match, or null. */
export function compilePath(path: Path): (root: Value | undefined) => Value {
  if (path.every(selectsOne)) {
    const pick = compilePicks(path);
    return (root) => pick(root) ?? null;
  }
  const matchesOf = compileMatcher(path);
  const givesList = alwaysGivesList(path);
  return (root) => {
    const values = root === undefined ? [] : matchesOf(root);
    return givesList || values.length > 1 ? values : (values[0] ?? null);
  };
}

/** The unknown that stands in a path's way, if one does. A key or an index looks no further than it must. */
export function unknownOnPath(root: Value | undefined, path: Path): Unknown | undefined {
  let value = root;
  for (const step of path) {
    if (value === undefined) return undefined;
    if (value instanceof Unknown || !selectsOne(step)) return findUnknown(value);
    value = selectOne(value, step);
  }
  return value instanceof Unknown ? value : undefined;
}
