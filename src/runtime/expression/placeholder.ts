import type { Placeholder } from "../../model/expression.ts";
import { Failure } from "../../source/errors.ts";
import { nearest } from "../../source/suggest.ts";
import { dictGet, dictKeys, isDict } from "../../value/dict.ts";
import { isList, type Value } from "../../value/value.ts";
import type { Evaluator } from "./evaluator.ts";

export function compilePlaceholder({ root, keys, name, span }: Placeholder): Evaluator {
  const [first = ""] = keys;
  const fail = (message: string, hint?: string): never => {
    throw new Failure(message, { span, hint });
  };
  switch (root) {
    case "variables":
      return ({ run }) =>
        run.variables.get(first)?.value ?? fail(`\`${first}\` has no value, as no step has captured it`);
    case "environment":
      return ({ run }) =>
        run.effects.environmentVariable(first) ?? fail(`the environment variable \`${first}\` is not set`);
    case "payload":
      return ({ run }) =>
        keys.reduce((value: Value, key) => {
          const found = fieldOf(value, key);
          if (found !== undefined) return found;
          const near = isDict(value) ? nearest(key, dictKeys(value).map(String)) : undefined;
          return fail(`the payload has no \`${key}\`, for \`${name.text}\``, near && `did you mean \`${near}\`?`);
        }, run.payload);
  }
}

function fieldOf(value: Value, key: string): Value | undefined {
  if (isList(value)) return /^\d+$/.test(key) ? value[Number(key)] : undefined;
  return isDict(value) ? dictGet(value, key) : undefined;
}
