import { Failure } from "../../source/errors.ts";
import type { Name } from "../../source/source.ts";
import { nearest } from "../../source/suggest.ts";

/** What to say of the Python that a lambda cannot use. */

const INSTEAD: ReadonlyMap<string, string> = new Map([
  ["true", "write `True`"],
  ["false", "write `False`"],
  ["null", "write `None`"],
  ["map", "write a comprehension: `[f(x) for x in items]`"],
  ["filter", "write a comprehension: `[x for x in items if test]`"],
  ["next", "take an item of a list: `[x for x in items if test][0]`"],
  ["re", "use the `FN.regex_*` functions in an expression"],
  ["json", "use `FN.serialize_json` or `FN.deserialize_json` in an expression"],
  ...["TRIGGER", "ACTIONS", "VARS", "SECRETS", "ENV", "FN", "var"].map(
    (root) => [root, "put it in `${{ }}`, whose text becomes part of the lambda"] as const,
  ),
]);

const CHANGES_ITS_OWNER =
  /^(?:add|append|clear|discard|extend|insert|pop|popitem|remove|reverse|setdefault|sort|update)$/;

function didYouMean(name: string, known: Iterable<string>): string | undefined {
  const near = nearest(name, known);
  return near && `did you mean \`${near}\`?`;
}

export function unknownName({ text, span }: Name, known: Iterable<string>): Failure {
  return new Failure(`the name \`${text}\` is not available`, {
    span,
    hint: INSTEAD.get(text) ?? didYouMean(text, known),
  });
}

export function unknownAttribute({ text, span }: Name, known: Iterable<string>): Failure {
  const hint = CHANGES_ITS_OWNER.test(text)
    ? "a lambda changes nothing: build a new value with `+`, `|` or `sorted`"
    : (didYouMean(text, known) ?? (text.includes("__") ? undefined : `a dict's key is read as \`["${text}"]\``));
  return new Failure(`the attribute \`${text}\` is not available`, { span, hint });
}
