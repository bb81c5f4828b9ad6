import { alwaysGivesList, type Path, type PathStep } from "../../model/path.ts";
import { unionOf } from "../../model/type-algebra.ts";
import { membersOf, t, type Type } from "../../model/type.ts";

/** A key that no value of `owner` has. */
export interface DeadEnd {
  readonly step: PathStep & { kind: "key" };
  readonly owner: Type;
}

/** The types of what a step matches in a value of one type. None means that it matches nothing. */
function matchesOf(owner: Type, step: PathStep): readonly Type[] {
  if (owner.kind === "any") return [t.any];
  switch (step.kind) {
    case "key": {
      const field = owner.kind === "object" ? owner.fields.get(step.key) : undefined;
      return owner.kind === "dict" ? [owner.value] : field ? [field] : [];
    }
    case "index":
      return owner.kind === "list" ? [owner.item] : owner.kind === "str" || owner.kind === "enum" ? [t.str] : [];
    case "items":
      return owner.kind === "list" ? [owner.item] : owner.kind === "none" ? [] : [owner];
    case "filter":
      return [owner.kind === "list" ? owner.item : t.any];
    default:
      // The other steps give one value or a list of them, according to how many there are.
      return [t.any];
  }
}

/** What a path gives from a value of the type `root`. Past a dead end that is unknown. */
export function followPath(root: Type, path: Path): { type: Type; deadEnd?: DeadEnd } {
  let type = root;
  let mayMiss = false;
  for (const step of path) {
    const owners = membersOf(type);
    const matches = owners.map((owner) => matchesOf(owner, step));
    if (matches.every(({ length }) => length === 0)) {
      return step.kind === "key" ? { type: t.any, deadEnd: { step, owner: type } } : { type: t.any };
    }
    mayMiss ||= owners.some(({ kind }, index) => kind !== "object" || matches[index]?.length === 0);
    type = unionOf(matches.flat());
  }
  if (alwaysGivesList(path)) return { type: t.list(type) };
  return { type: mayMiss ? unionOf([type, t.none]) : type };
}

/** The keys that a value of this type is known to have, or to have at times. */
export const knownKeysOf = (type: Type): string[] => [
  ...new Set(membersOf(type).flatMap((member) => (member.kind === "object" ? [...member.fields.keys()] : []))),
];
