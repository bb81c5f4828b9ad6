export interface Secrets {
  get(environment: string, name: string, key: string): string | undefined;
  /** Every key of a secret; empty when it is unset. */
  all(environment: string, name: string): ReadonlyMap<string, string>;
  /** Hears of a private key that came from no secret, so that a store can keep a name in its place. */
  noteKey?(key: string): void;
}

export const SECRET_VARIABLE_PREFIX = "WFLOW_SECRET_";

/** The environment variable that holds one key of a secret. */
export const secretVariable = (name: string, key: string): string =>
  `${SECRET_VARIABLE_PREFIX}${name}__${key}`.toUpperCase();

export const DEFAULT_ENVIRONMENT = "default";

/** For hints: the command that stores one key of a secret. */
export const commandToSet = (environment: string, name: string, key: string): string =>
  `wflow secrets set ${name} ${key}${environment === DEFAULT_ENVIRONMENT ? "" : ` --environment ${environment}`}`;
