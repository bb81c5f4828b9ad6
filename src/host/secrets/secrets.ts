import fs from "node:fs";
import { type Secrets, secretVariable } from "../../model/host/secrets.ts";
import { readStoredSecret, secretsFolder, storedKeys } from "./files.ts";

/** Secrets from `WFLOW_SECRET_*`, which hold in every environment, and else from `wflow secrets`. */
export function createSecrets(): Secrets {
  let folder: string | undefined;
  // Each HTTP step asks for optional secrets, and this is the cheapest way to find that none is stored.
  const hasStored = (): boolean => fs.existsSync((folder ??= secretsFolder()));
  const get: Secrets["get"] = (environment, name, key) =>
    process.env[secretVariable(name, key)] ?? (hasStored() ? readStoredSecret(environment, name, key) : undefined);
  return {
    get,
    all(environment, name) {
      const prefix = secretVariable(name, "");
      const variables = Object.keys(process.env).filter((variable) => variable.startsWith(prefix));
      const found = new Map<string, string>();
      for (const key of [...storedKeys(environment, name), ...variables.map((each) => each.slice(prefix.length))]) {
        const value = get(environment, name, key);
        if (value !== undefined) found.set(key, value);
      }
      return found;
    },
  };
}
