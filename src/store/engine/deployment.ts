import type { Host } from "../../model/host.ts";
import type { Program } from "../../model/language.ts";
import { secretsReadBy } from "../../model/workflow.ts";
import { RealEffects } from "../../runtime/effects/real.ts";
import { prepare, type Starter } from "../../runtime/prepare.ts";
import { tryOrFailure } from "../../source/errors.ts";
import { type Recording, StoredFiles } from "../runs/bundle.ts";
import { KnownSecrets, type SecretReader } from "../runs/known-secrets.ts";
import { reachesOut } from "../runs/needs.ts";
import type { Secrecy } from "../runs/packing.ts";

/** One version of a workflow, made ready once for any number of stored runs. */
export class Deployment {
  readonly program: Program;
  readonly files: StoredFiles;
  readonly start: Starter;
  /** It has no effect, wait or interaction, so its runs need no slot. */
  readonly isPure: boolean;
  /** The door behind the journal. */
  readonly effects: RealEffects;
  readonly secrecy: Secrecy;
  readonly readSecret: SecretReader = (...name) => this.effects.secret(...name);
  readonly #secretsRead: ReturnType<typeof secretsReadBy>;

  constructor(host: Host, from: StoredFiles | { readonly program: Program; readonly recording: Recording }) {
    const secrets = new KnownSecrets(host.secrets);
    this.effects = new RealEffects({ ...host, secrets });
    this.secrecy = { masker: this.effects.masker, secrets };
    this.program = from instanceof StoredFiles ? from.load(this.readSecret) : from.program;
    this.start = prepare(this.program);
    this.isPure = !reachesOut(this.program);
    this.#secretsRead = secretsReadBy(this.program.workflow);
    this.learnSecrets(this.program.workflow.environment);
    this.files =
      from instanceof StoredFiles ? from : new StoredFiles(from.recording.bundleOf(this.program, this.secrecy));
  }

  /** Only a secret that has been read is kept out of the store. One that cannot be read will fail the run itself. */
  learnSecrets(environment: string): void {
    for (const [name = "", key] of this.#secretsRead) tryOrFailure(() => this.effects.secret(environment, name, key));
  }
}
