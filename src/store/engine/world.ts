import { actionsCalledBy } from "../../model/called-actions.ts";
import { constantOf } from "../../model/expression.ts";
import type { Host } from "../../model/host.ts";
import { SECRET_VARIABLE_PREFIX } from "../../model/host/secrets.ts";
import type { Program } from "../../model/language.ts";
import { secretsReadBy } from "../../model/workflow.ts";
import { RealEffects } from "../../runtime/effects/real.ts";
import { effectKindsOf } from "../../runtime/survey.ts";
import { tryOrFailure } from "../../source/errors.ts";
import { compilePath } from "../../stdlib/path/select.ts";
import type { Masker } from "../../value/mask.ts";
import type { Value } from "../../value/value.ts";
import { secretReaderOf } from "../runs/given-keys.ts";
import { KnownSecrets, type SecretReader } from "../runs/known-secrets.ts";
import type { Secrecy } from "../runs/packing.ts";

/** A secret's name, then its key unless all of them are meant. */
type SecretPath = readonly (string | undefined)[];

/** The real door, which a workflow shares with those that it calls, and the secrets that have come through it. */
export class World implements Secrecy {
  readonly effects: RealEffects;
  readonly secrets: KnownSecrets;
  readonly masker: Masker;
  readonly ledger: Host["ledger"];
  readonly readSecret: SecretReader;
  readonly #secretsOf = new WeakMap<Program, readonly SecretPath[]>();

  constructor(host: Host) {
    this.secrets = new KnownSecrets(host.secrets);
    this.effects = new RealEffects({ ...host, secrets: this.secrets });
    this.masker = this.effects.masker;
    this.ledger = host.ledger;
    this.readSecret = secretReaderOf(this.effects);
  }

  /** Those that would be stored before a run could mask them: from `--var`, which makes a literal, or in a payload. */
  learnKeys({ workflow, language }: Program, payload?: Value): void {
    for (const key of workflow.keys ?? []) {
      const value = key.kind === "read" && key.root === "payload" ? compilePath(key.path)(payload) : constantOf(key);
      for (const text of language.spellingsOfKey?.(value ?? null) ?? []) this.masker.add(text);
      if (typeof value === "string") this.secrets.noteKey(value);
    }
  }

  /** Only a secret that has been read is kept out of the store. One that cannot be read will fail the run itself. */
  learnSecrets(program: Program, environment = program.workflow.environment): void {
    for (const [name = "", key] of this.#secretsOf.getOrInsertComputed(program, secretsOf))
      tryOrFailure(() => this.effects.secret(environment, name, key));
  }
}

/** Those that its expressions read, that its actions declare, and that its commands inherit. */
function secretsOf(program: Program): SecretPath[] {
  const declared = actionsCalledBy(program)
    .flatMap(({ secrets = [] }) => secrets)
    .flatMap(({ name, keys, optionalKeys = [] }) => [...keys, ...optionalKeys].map((key) => [name, key]));
  const variables = effectKindsOf(program).has("process") ? Object.keys(process.env) : [];
  const inherited = variables
    .filter((variable) => variable.startsWith(SECRET_VARIABLE_PREFIX))
    .map((variable) => variable.slice(SECRET_VARIABLE_PREFIX.length).split(/__(.*)/, 2));
  return [...secretsReadBy(program.workflow), ...declared, ...inherited];
}
