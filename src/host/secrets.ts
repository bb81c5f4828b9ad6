import { type Secrets, secretVariable } from "../model/host/secrets.ts";

/** Secrets from `WFLOW_SECRET_*`, which hold in every environment. */
export function createSecrets(): Secrets {
  return {
    get: (_environment, name, key) => process.env[secretVariable(name, key)],
    all(_environment, name) {
      const prefix = secretVariable(name, "");
      const entries = Object.entries(process.env).filter(([variable]) => variable.startsWith(prefix));
      return new Map(entries.map(([variable, value = ""]) => [variable.slice(prefix.length), value]));
    },
  };
}
