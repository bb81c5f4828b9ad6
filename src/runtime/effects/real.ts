import type { Awaitable } from "../../model/awaitable.ts";
import type { EffectRequest, Effects } from "../../model/effects.ts";
import type { Host } from "../../model/host.ts";
import type { Claim } from "../../model/host/memory.ts";
import { commandToSet, DEFAULT_ENVIRONMENT, SECRET_VARIABLE_PREFIX, secretVariable } from "../../model/host/secrets.ts";
import { Failure } from "../../source/errors.ts";
import { dictOf } from "../../value/dict.ts";
import { Masker } from "../../value/mask.ts";
import type { Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { requireSecrets } from "./require-secrets.ts";

/** The door of a real run: each effect is performed on the host. */
export class RealEffects implements Effects {
  readonly masker: Masker;
  readonly givesUnknowns: boolean = false;
  readonly maxRounds: number = Infinity;
  readonly #host: Host;

  constructor(host: Host, masker = new Masker()) {
    this.masker = masker;
    this.#host = host;
  }

  perform(request: EffectRequest): Awaitable<Value> {
    const { action, args, environment } = request;
    requireSecrets(action.secrets ?? [], this, environment);
    return action.perform(args, {
      ...request,
      host: this.#host,
      secret: (name, key) => this.#secretKey(environment, name, key),
      requireSecrets: (needs) => requireSecrets(needs, this, environment),

      masker: this.masker,
    });
  }

  once(claim: Omit<Claim, "masker">, work: (runId: string) => Awaitable<Value>): Awaitable<Value> {
    return this.#host.memory.once({ ...claim, masker: this.masker }, async (runId) => work(runId));
  }

  wait(_address: string, milliseconds: number, signal: AbortSignal): Awaitable<void> {
    return this.#host.sleep(milliseconds, signal);
  }

  reading(_address: string, read: () => Value): Value {
    return read();
  }

  secret(environment: string, name: string, key?: string): Value | undefined {
    if (key !== undefined) return this.#secretKey(environment, name, key);
    const keys = this.#host.secrets.all(environment, name);
    for (const value of keys.values()) this.masker.add(value);
    return keys.size > 0 ? dictOf([...keys]) : undefined;
  }

  missingSecret(name: string, key?: string, environment = DEFAULT_ENVIRONMENT): Unknown {
    throw new Failure(`the secret \`${key === undefined ? name : `${name}.${key}`}\` is not set`, {
      hint: `run \`${commandToSet(environment, name, key ?? "KEY")}\`, or set ${secretVariable(name, key ?? "KEY")}`,
    });
  }

  environmentVariable(name: string): string | undefined {
    const value = this.#host.environmentVariable(name);
    if (value && name.startsWith(SECRET_VARIABLE_PREFIX)) this.masker.add(value);
    return value;
  }

  endRun(runId: string): Awaitable<void> {
    return this.#host.desktop.release(runId);
  }

  #secretKey(environment: string, name: string, key: string): string | undefined {
    const value = this.#host.secrets.get(environment, name, key);
    if (value) this.masker.add(value);
    return value;
  }
}
