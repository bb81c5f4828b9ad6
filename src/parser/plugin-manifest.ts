import type { SecretNeed } from "../model/action.ts";
import { plainValue } from "../model/plain-words.ts";
import { PLUGIN_TYPES, type PluginManifest, type PluginMember, type PluginParameter } from "../model/plugin.ts";
import { t } from "../model/type.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import { suggest } from "../source/suggest.ts";
import { type Dict, dictEntries, dictGet, dictKeys, isDict } from "../value/dict.ts";
import { toDouble } from "../value/number.ts";
import type { Value } from "../value/value.ts";
import { field } from "./typed-field.ts";

const DEFAULT_SECONDS_BETWEEN_POLLS = 30;
const PARAMETER_KEYS = ["type", "required", "default", "description", "enum"];

/** Reads a plugin's default export, given as data. Throws a `Failure`. */
export function readPluginManifest(module: Dict, name: string): PluginManifest {
  const ownName = field(module, "name", t.str);
  if (ownName !== name) {
    const has = ownName === undefined ? "it has no `name`" : `its \`name\` is \`${ownName}\``;
    throw new Failure(has, { hint: `a plugin's \`name\` is the one that it is loaded by: \`${name}\`` });
  }
  return {
    actions: readEach(module, "actions", readMember),
    events: readEach(module, "events", (event) => {
      const every = toDouble(field(event, "every", t.num) ?? DEFAULT_SECONDS_BETWEEN_POLLS);
      if (every <= 0) throw new Failure("`every` must be above 0");
      return { ...readMember(event), every };
    }),
  };
}

function readEach<T>(holder: Dict, key: string, read: (member: Dict) => T): Map<string, T> {
  const readOne = ([name, member]: readonly [Value, Value]): [string, T] => {
    const place = `\`${key}.${String(name)}\``;
    if (!isDict(member)) throw new Failure(`${place} must be an object, not ${plainValue(member)}`);
    const result = tryOrFailure(() => read(member));
    if (result instanceof Failure) throw new Failure(`in ${place}: ${result.message}`, result);
    return [String(name), result];
  };
  return new Map(dictEntries(field(holder, key, t.dict()) ?? {}).map(readOne));
}

function readMember(member: Dict): PluginMember {
  return {
    description: field(member, "description", t.str) ?? "",
    params: readEach(member, "params", readParameter),
    secrets: readSecrets(field(member, "secrets", t.list(t.str)) ?? []),
  };
}

function readParameter(parameter: Dict): PluginParameter {
  const stray = dictKeys(parameter).find((key) => !PARAMETER_KEYS.includes(String(key)));
  if (stray) throw new Failure(`a parameter has no key \`${String(stray)}\``, suggest(String(stray), PARAMETER_KEYS));
  return {
    type: field(parameter, "type", t.enum(...PLUGIN_TYPES)) ?? "any",
    required: field(parameter, "required", t.bool) ?? false,
    default: dictGet(parameter, "default"),
    description: field(parameter, "description", t.str) ?? "",
    choices: field(parameter, "enum", t.list(t.any)),
  };
}

function readSecrets(entries: readonly string[]): SecretNeed[] {
  const keysByName = new Map<string, string[]>();
  for (const entry of entries) {
    const [, name, key] = /^([^.]+)\.([^.]+)$/.exec(entry) ?? [];
    if (!name || !key) throw new Failure(`the secret \`${entry}\` must be written as \`name.KEY\``);
    keysByName.getOrInsert(name, []).push(key);
  }
  return Array.from(keysByName, ([name, keys]) => ({ name, keys }));
}
