import { type Expression, partsOf } from "../../model/expression.ts";
import { keyOf } from "../../model/path.ts";
import type { Declaration, Declarations } from "../../model/surroundings.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { textOf } from "../../source/source.ts";

/** Reports each circle of variables and resources once, at its first member. Gives all that lie on one. */
export function checkCycles(declarations: Declarations, diagnostics: Diagnostics): Set<Declaration> {
  const all = [...declarations.variables.values(), ...declarations.resources.values()];
  const needs = new Map(all.map((each) => [each, declarationsReadBy(each.value, declarations)]));
  const circling = new Set<Declaration>();
  for (const first of withoutLeaves(needs).sort((a, b) => a.span.start - b.span.start)) {
    const circle = circling.has(first) ? undefined : circleFrom(first, needs);
    if (!circle) continue;
    for (const member of circle) circling.add(member);
    const names = [...circle, first].map(({ span }) => `\`${textOf(span)}\``).join(" -> ");
    diagnostics.report("cycle", first.span, `these read each other in a cycle: ${names}`);
  }
  return circling;
}

type Needs = ReadonlyMap<Declaration, ReadonlySet<Declaration>>;

export function declarationsReadBy(value: Expression, declarations: Declarations): Set<Declaration> {
  return new Set(
    partsOf(value).flatMap((part) => {
      if (part.kind !== "read" || (part.root !== "variables" && part.root !== "resources")) return [];
      const [named, name] = [declarations[part.root], keyOf(part.path[0])];
      return name === undefined ? [...named.values()] : (named.get(name) ?? []);
    }),
  );
}

/** Peels off all that leads to no circle, which in a sound file is everything. */
function withoutLeaves(needs: Needs): Declaration[] {
  const waiting = new Map([...needs].map(([each, needed]) => [each, needed.size]));
  const readers = new Map<Declaration, Declaration[]>();
  for (const [reader, needed] of needs) for (const each of needed) readers.getOrInsert(each, []).push(reader);
  const peeled = new Set(needs.keys().filter((each) => waiting.get(each) === 0));
  for (const leaf of peeled) {
    for (const reader of readers.get(leaf) ?? []) {
      waiting.set(reader, (waiting.get(reader) ?? 0) - 1);
      if (waiting.get(reader) === 0) peeled.add(reader);
    }
  }
  return [...needs.keys()].filter((each) => !peeled.has(each));
}

/** The shortest way from a declaration back to itself. */
function circleFrom(first: Declaration, needs: Needs): Declaration[] | undefined {
  const cameFrom = new Map<Declaration, Declaration | undefined>([[first, undefined]]);
  for (const reached of cameFrom.keys()) {
    for (const next of needs.get(reached) ?? []) cameFrom.getOrInsert(next, reached);
    if (!needs.get(reached)?.has(first)) continue;
    const circle: Declaration[] = [];
    for (let at: Declaration | undefined = reached; at; at = cameFrom.get(at)) circle.push(at);
    return circle.reverse();
  }
  return undefined;
}
