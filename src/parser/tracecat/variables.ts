import type { Variable } from "../../model/workflow.ts";
import { dictEntries, dictOf, isDict } from "../../value/dict.ts";

/** `--var jira.url=...` sets the key `url` of the variable `jira`. */
export function variablesFrom(overrides: ReadonlyMap<string, string>): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  for (const [path, text] of overrides) {
    const [, name = path, key] = /^([^.]*)\.([^]*)$/.exec(path) ?? [];
    const earlier = variables.get(name)?.value;
    const value = key === undefined ? text : dictOf([...(isDict(earlier) ? dictEntries(earlier) : []), [key, text]]);
    variables.set(name, { value, origin: "option" });
  }
  return variables;
}
