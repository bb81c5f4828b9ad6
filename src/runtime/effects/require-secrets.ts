import type { SecretNeed } from "../../model/action.ts";
import type { Effects } from "../../model/effects.ts";

/** Fails when a secret that an action needs is unset. Reading those that are set is what has them masked. */
export function requireSecrets(needs: readonly SecretNeed[], effects: Effects, environment: string): void {
  for (const { name, keys, optionalKeys = [], optional } of needs) {
    const isUnset = (key?: string): boolean => effects.secret(environment, name, key) === undefined;
    const [unset, unsetOptional] = [keys.filter(isUnset), optionalKeys.filter(isUnset)];
    const hasNoKey = unset.length === keys.length;
    if (optional && hasNoKey) continue;
    const isAbsent = hasNoKey && unsetOptional.length === optionalKeys.length && isUnset();
    if (unset.length > 0 || isAbsent) effects.missingSecret(name, unset[0], environment);
  }
}
