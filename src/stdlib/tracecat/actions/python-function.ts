import { type ActionParameter, type EffectAction, effectAction, type SecretNeed } from "../../../model/action.ts";
import type { EffectContext } from "../../../model/effects.ts";
import type { ArgumentPath, PythonFunction } from "../../../model/host/python.ts";
import { hasType, membersOf, t, type Type } from "../../../model/type.ts";
import type { RegisteredParameter, Registration } from "../../../parser/python-module/registrations.ts";
import { secretNeedOf } from "../../../parser/tracecat/secret-needs.ts";
import { Failure } from "../../../source/errors.ts";
import { type Dict, dictEntries, dictOf, isDict } from "../../../value/dict.ts";
import { jsonKey } from "../../../value/json-write.ts";
import { Boxed, isList, type Value } from "../../../value/value.ts";
import { oneOf } from "../../choices.ts";
import { describedBy } from "./described-by.ts";
import { pythonCall } from "./script.ts";

/** A default that only Python can work out. The argument is left out, so that it does. */
class PythonDefault extends Boxed {
  readonly typeName = "default";
  readonly #written: string;

  constructor(written: string) {
    super();
    this.#written = written;
  }

  jsonText(): string {
    return JSON.stringify(this.#written);
  }

  toString(): string {
    return this.#written;
  }
}

/** The action that calls a registered function. */
export function pythonAction(registration: Registration, target: PythonFunction): EffectAction {
  const { name, aliases, notes, parameters, takesAnyKeyword, secrets, span } = registration;
  const types = new Map(parameters.map((each) => [each.name, each.type]));
  return effectAction({
    name,
    aliases,
    ...describedBy(name, span, (key) => notes.get(key === "title" ? "default_title" : key)),
    effect: "code",
    params: Object.fromEntries(parameters.map((each) => [each.name, parameterOf(each)])),
    open: takesAnyKeyword,
    secrets,
    async perform(args, context) {
      const { python } = context.host;
      const needs = secrets ?? needsIn(await python.secretsOf(target, context.signal));
      if (!secrets) context.requireSecrets(needs);
      const given = Object.entries(args).filter(([, value]) => !(value instanceof PythonDefault));
      const datetimes = given.flatMap(([key, value]) => datetimesIn(value, types.get(key) ?? t.any, [key]));
      return python.runFunction(target, datetimes, pythonCall(dictOf(given), variablesOf(needs, context), context));
    },
  });
}

const needsIn = (declared: Value): SecretNeed[] => (isList(declared) ? declared.map(secretNeedOf) : []);

function parameterOf({ name, type, help = "", choices, default: fallback }: RegisteredParameter): ActionParameter {
  return {
    type,
    help,
    default: fallback && (fallback.value === undefined ? new PythonDefault(fallback.written) : fallback.value),
    refine: choices && oneOf(name, choices),
  };
}

/** Every key of each declared secret, under the key's own name. */
function variablesOf(needs: readonly SecretNeed[], { host, environment, secret }: EffectContext): Dict {
  const found = new Map<string, { readonly holder: string; readonly value: string }>();
  for (const { name, keys, optionalKeys = [] } of needs) {
    for (const key of [...keys, ...optionalKeys, ...host.secrets.all(environment, name).keys()]) {
      const [value, holder = name] = [secret(name, key), found.get(key)?.holder];
      if (value === undefined) continue;
      if (holder !== name) throw new Failure(`the secrets \`${holder}\` and \`${name}\` both have the key \`${key}\``);
      found.set(key, { holder, value });
    }
  }
  return dictOf(Array.from(found, ([key, { value }]) => [key, value]));
}

function datetimesIn(value: Value, type: Type, path: ArgumentPath): ArgumentPath[] {
  const members = membersOf(type);
  if (isList(value)) {
    const item = members.find((each) => each.kind === "list")?.item;
    return item ? value.flatMap((each, index) => datetimesIn(each, item, [...path, index])) : [];
  }
  if (isDict(value)) {
    const item = members.find((each) => each.kind === "dict")?.value;
    return item ? dictEntries(value).flatMap(([key, each]) => datetimesIn(each, item, [...path, jsonKey(key)])) : [];
  }
  // Text that is here though no member takes text was admitted as a datetime.
  const isDatetime = typeof value === "string" ? !hasType(value, type) : hasType(value, t.boxed("datetime"));
  return isDatetime && members.some(({ kind }) => kind === "boxed") ? [path] : [];
}
