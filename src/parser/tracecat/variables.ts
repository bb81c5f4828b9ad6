import type { Variable } from "../../model/workflow.ts";
import { dictEntries, dictOf, isDict } from "../../value/dict.ts";
import type { Value } from "../../value/value.ts";

/** `--var jira.url=...` sets the key `url` of the variable `jira`. */
export function variablesFrom(overrides: ReadonlyMap<string, Value>): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  for (const [path, given] of overrides) {
    const [, name = path, key] = /^([^.]*)\.([^]*)$/.exec(path) ?? [];
    const earlier = variables.get(name)?.value;
    const value = key === undefined ? given : dictOf([...(isDict(earlier) ? dictEntries(earlier) : []), [key, given]]);
    variables.set(name, { value, origin: "option" });
  }
  return variables;
}
