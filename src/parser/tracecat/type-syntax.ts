import { t, type Type } from "../../model/type.ts";
import { Failure } from "../../source/errors.ts";
import { MAX_DEPTH, TOO_DEEP } from "../../source/limits.ts";
import { suggest } from "../../source/suggest.ts";

const SIMPLE_TYPES = new Map<string, Type>([
  ["str", t.str],
  ["int", t.int],
  ["float", t.float],
  ["bool", t.bool],
  ["datetime", t.boxed("datetime")],
  ["duration", t.boxed("duration")],
  ["Any", t.any],
  ["any", t.any],
  ["None", t.none],
]);

const OTHER_SPELLINGS = new Map([
  ["string", "str"],
  ["integer", "int"],
  ["number", "float"],
  ["boolean", "bool"],
  ["object", "dict"],
  ["array", "list[Any]"],
  ["null", "None"],
  ["optional", "T | None"],
  ["union", "A | B"],
  ["literal", 'enum["a", "b"]'],
]);

/** Reads the `type` of a field of `expects`. Throws a `Failure`. */
export function parseType(text: string): Type {
  const tokens = (text.match(/\w+|"[^"]*"|'[^']*'|\S/g) ?? []).reverse();
  const take = (token: string): boolean => tokens.at(-1) === token && tokens.pop() !== undefined;
  const fail = (wanted: string): never => {
    throw new Failure(`the type \`${text}\` does not parse: expected ${wanted}`);
  };
  const expect = (token: string): boolean => take(token) || fail(`\`${token}\``);

  function separated<T>(separator: string, read: () => T): [T, ...T[]] {
    const items: [T, ...T[]] = [read()];
    while (take(separator)) items.push(read());
    return items;
  }

  function bracketed<T>(read: () => T): [T, ...T[]] {
    expect("[");
    const items = separated(",", read);
    expect("]");
    return items;
  }

  function union(depth: number): Type {
    if (depth > MAX_DEPTH) throw new Failure(`the type is ${TOO_DEEP}`);
    const members = separated("|", () => single(depth));
    return members.length === 1 ? members[0] : t.union(...members);
  }

  function member(): string {
    const token = tokens.pop() ?? "";
    return /^(["']).*\1$/.test(token) ? token.slice(1, -1) : fail("text in quotes");
  }

  function single(depth: number): Type {
    const name = tokens.pop() ?? fail("a type");
    const hasArguments = tokens.at(-1) === "[";
    if (name === "enum") return t.enum(...bracketed(member));
    if (name === "list") {
      if (!hasArguments) throw new Failure("`list` needs the type of its items", { hint: "write `list[Any]`" });
      const [item, surplus] = bracketed(() => union(depth + 1));
      return surplus ? fail("one type in `list[...]`") : t.list(item);
    }
    if (name === "dict") {
      if (!hasArguments) return t.dict();
      const [key, value, surplus] = bracketed(() => union(depth + 1));
      return value && !surplus ? t.dict(value, key) : fail("two types in `dict[...]`");
    }
    return SIMPLE_TYPES.get(name) ?? refuse(name);
  }

  const type = union(0);
  return tokens.length === 0 ? type : fail("`|` or nothing more");
}

function refuse(name: string): never {
  const instead = OTHER_SPELLINGS.get(name.toLowerCase());
  const hint = instead ? `write \`${instead}\`` : suggest(name, [...SIMPLE_TYPES.keys(), "list", "dict", "enum"]).hint;
  throw new Failure(`no type is named \`${name}\``, { hint });
}
