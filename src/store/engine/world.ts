import type { Host } from "../../model/host.ts";
import { secretsReadBy, type Workflow } from "../../model/workflow.ts";
import { RealEffects } from "../../runtime/effects/real.ts";
import { tryOrFailure } from "../../source/errors.ts";
import type { Masker } from "../../value/mask.ts";
import { KnownSecrets, type SecretReader } from "../runs/known-secrets.ts";
import type { Secrecy } from "../runs/packing.ts";

/** The real door, which a workflow shares with those that it calls, and the secrets that have come through it. */
export class World implements Secrecy {
  readonly effects: RealEffects;
  readonly secrets: KnownSecrets;
  readonly masker: Masker;
  readonly readSecret: SecretReader = (...name) => this.effects.secret(...name);
  readonly #secretsRead = new WeakMap<Workflow, ReturnType<typeof secretsReadBy>>();

  constructor(host: Host) {
    this.secrets = new KnownSecrets(host.secrets);
    this.effects = new RealEffects({ ...host, secrets: this.secrets });
    this.masker = this.effects.masker;
  }

  /** Only a secret that has been read is kept out of the store. One that cannot be read will fail the run itself. */
  learnSecrets(workflow: Workflow, environment = workflow.environment): void {
    for (const [name = "", key] of this.#secretsRead.getOrInsertComputed(workflow, secretsReadBy))
      tryOrFailure(() => this.effects.secret(environment, name, key));
  }
}
