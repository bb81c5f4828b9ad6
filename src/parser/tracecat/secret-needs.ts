import type { SecretNeed } from "../../model/action.ts";
import { plainValue } from "../../model/plain-words.ts";
import { t } from "../../model/type.ts";
import { Failure } from "../../source/errors.ts";
import { suggest } from "../../source/suggest.ts";
import { listNames } from "../../source/wording.ts";
import { type Dict, dictKeys, isDict } from "../../value/dict.ts";
import type { Value } from "../../value/value.ts";
import { field } from "../typed-field.ts";

const KEYS = ["type", "name", "keys", "optional_keys", "optional", "secret_type", "provider_id", "grant_type"];
const OAUTH_SUFFIX = "_oauth";
const TOKEN_KINDS = { authorization_code: "USER", client_credentials: "SERVICE" };
const KEYS_OF_TYPE = {
  custom: undefined,
  ssh_key: ["PRIVATE_KEY"],
  mtls: ["TLS_CERTIFICATE", "TLS_PRIVATE_KEY"],
  ca_cert: ["CA_CERTIFICATE"],
};

/** One entry of a template's or a Python function's `secrets`. Throws a `Failure`. */
export function secretNeedOf(entry: Value): SecretNeed {
  if (typeof entry === "string") return { name: entry, keys: [] };
  if (!isDict(entry)) throw new Failure(`a secret must be a name or a map, not ${plainValue(entry)}`);
  for (const key of dictKeys(entry).map(String)) {
    if (!KEYS.includes(key)) throw new Failure(`a secret has no key \`${key}\``, suggest(key, KEYS));
  }
  const optional = field(entry, "optional", t.bool) ?? false;
  if (field(entry, "type", t.enum("custom", "oauth")) !== "oauth") return customNeed(entry, optional);
  const provider = field(entry, "provider_id", t.str);
  const grant = field(entry, "grant_type", t.enum("authorization_code", "client_credentials"));
  if (!provider || !grant) throw new Failure("an OAuth secret needs `provider_id` and `grant_type`");
  return oauthNeed(provider, grant, optional);
}

function customNeed(entry: Dict, optional: boolean): SecretNeed {
  const name = field(entry, "name", t.str);
  if (!name) throw new Failure("a secret needs `name`");
  const keys = field(entry, "keys", t.list(t.str)) ?? [];
  const optionalKeys = field(entry, "optional_keys", t.list(t.str)) ?? [];
  const hasKeys = keys.length + optionalKeys.length > 0;
  if (name.endsWith(OAUTH_SUFFIX)) {
    if (!hasKeys) return oauthNeed(name.slice(0, -OAUTH_SUFFIX.length), "authorization_code", optional);
    throw new Failure(`the name of a secret with keys cannot end in \`${OAUTH_SUFFIX}\``, {
      hint: "write `{type: oauth, provider_id: ..., grant_type: ...}`",
    });
  }
  const type = field(entry, "secret_type", t.enum("custom", "ssh_key", "mtls", "ca_cert")) ?? "custom";
  const fixed = KEYS_OF_TYPE[type];
  if (fixed && (fixed.toSorted().join() !== keys.toSorted().join() || optionalKeys.length > 0)) {
    throw new Failure(`the \`keys\` of a secret of type \`${type}\` must be ${listNames(fixed, "and")}`);
  }
  if (!hasKeys) throw new Failure(`the secret \`${name}\` needs \`keys\` or \`optional_keys\``);
  return { name, keys, optionalKeys, optional };
}

function oauthNeed(provider: string, grant: keyof typeof TOKEN_KINDS, optional: boolean): SecretNeed {
  return { name: provider + OAUTH_SUFFIX, keys: [`${provider.toUpperCase()}_${TOKEN_KINDS[grant]}_TOKEN`], optional };
}
