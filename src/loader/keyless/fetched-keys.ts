import { constantOf, entryOf, type Expression, partsOf } from "../../model/expression.ts";
import type { Route } from "../../model/misfit.ts";
import { keyOf, type Path } from "../../model/path.ts";
import type { CallStep, SeriesStep } from "../../model/step.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { isPrivateKey } from "../../stdlib/keyless/chain/keys.ts";
import { memberOf, parseSelector } from "../../stdlib/keyless/selectors.ts";
import { dictEntries, isDict } from "../../value/dict.ts";
import { isList, type Value } from "../../value/value.ts";

/** Tells each step where its action's result holds a key. `reads` are the paths under `steps` that stand for one. */
export function withFetchedKeys(series: SeriesStep, reads: readonly Path[]): SeriesStep {
  const members = series.members.map((member) => {
    if (member.kind === "series") return withFetchedKeys(member, reads);
    const routes = reads
      .map(routeAlong)
      .flatMap(([ref, field, ...rest]) =>
        ref === member.ref && field === "outputs" ? beforeShaping(rest, member) : [],
      );
    return routes.length === 0
      ? member
      : { ...member, keysIn: (result: Value) => routes.flatMap((route) => keysAt(result, route)) };
  });
  return { ...series, members };
}

const routeAlong = (path: Path): Route => path.flatMap((step) => keyOf(step) ?? []);

/** From a route in a step's outputs, those in what `extract` made them of. */
function beforeShaping([name, ...rest]: Route, { shape }: CallStep): Route[] {
  if (shape?.kind !== "dict") return [name === undefined ? [] : [name, ...rest]];
  const entry = name === undefined ? shape : entryOf(shape, String(name));
  return entry ? routesReadBy(entry).map((route) => [...route, ...rest]) : [];
}

function routesReadBy(entry: Expression): Route[] {
  if (entry.kind === "dict") return entry.entries.flatMap(({ value }) => routesReadBy(value));
  const parts = partsOf(entry);
  const [selector] = parts.flatMap((part) =>
    part.kind === "operation" && part.name.text === "selector" ? part.args : [],
  );
  if (!selector)
    return parts.flatMap((part) => (part.kind === "read" && part.root === "outputs" ? [routeAlong(part.path)] : []));
  const route = tryOrFailure(() => parseSelector(String(constantOf(selector))));
  return route instanceof Failure ? [] : [route];
}

/** Text counts as it is, even if it is malformed. Of a list or a map, only what has a key's form does. */
function keysAt(result: Value, route: Route): string[] {
  const value = route.reduce(
    (inner: Value, step) => (typeof inner === "string" ? inner : (memberOf(inner, step) ?? null)),
    result,
  );
  return typeof value === "string" ? [value] : keysWithin(value);
}

function keysWithin(value: Value): string[] {
  if (isDict(value)) return dictEntries(value).flatMap(([, item]) => keysWithin(item));
  if (isList(value)) return value.flatMap(keysWithin);
  return isPrivateKey(value) ? [value] : [];
}
