import type { Masker } from "../value/mask.ts";
import type { Unknown } from "../value/unknown.ts";
import type { Value } from "../value/value.ts";
import type { Arguments, EffectAction, SecretNeed } from "./action.ts";
import type { Awaitable } from "./awaitable.ts";
import type { Host } from "./host.ts";
import type { Claim } from "./host/memory.ts";
import type { Printing } from "./host/shell.ts";
import type { Surroundings } from "./surroundings.ts";

/** One effect that a step asks for. */
export interface EffectRequest {
  readonly runId: string;
  readonly ref: string;
  /** The step instance: its ref, and the blocks and indexes around it. */
  readonly address: string;
  readonly attempt: number;
  readonly action: EffectAction;
  readonly args: Arguments;
  /** The set of secrets in force. */
  readonly environment: string;
  /** Whether a variable takes the result, in place of standard output. */
  readonly captured: boolean;
  readonly printing: Printing;
  /** Adds a line to the step's trace. Undefined when nobody listens. */
  readonly note?: ((text: string) => void) | undefined;
  /** Set in dialects with resources. */
  readonly surroundings?: Surroundings | undefined;

  /** On abort the effect cleans up, then rejects with the signal's reason. */
  readonly signal: AbortSignal;
}

/** What an action's body works with. */
export interface EffectContext extends EffectRequest {
  readonly host: Host;
  /** Undefined when unset. From then on the value is masked. */
  secret(name: string, key: string): string | undefined;
  /** For secrets that an action learns of only as it runs. Throws a `Failure` when one is unset. */
  requireSecrets(needs: readonly SecretNeed[]): void;
  /** Results and errors are masked anyway. This is for text that is printed or cut short, and for new secrets. */
  readonly masker: Masker;
}

/** The one door between a run and the world. Real, dry and stored runs differ only in what stands behind it. */
export interface Effects {
  readonly masker: Masker;
  /** Whether values from this door may be unknown. */
  readonly givesUnknowns: boolean;
  /** Whether readings are kept for a resumed run. If not, one that is taken only to be kept can be spared. */
  readonly isJournalled?: boolean;
  /** How often an unbounded retry may go round. Behind a dry door nothing would ever change to end one. */
  readonly maxRounds: number;
  perform(request: EffectRequest): Awaitable<Value>;
  /** The arguments that an effect began with, if it has finished or has recorded a transaction. They then still hold. */
  recall?(request: Pick<EffectRequest, "runId" | "address" | "action">): Awaitable<Arguments | undefined>;
  /** As `Memory.once`. */
  once(claim: Omit<Claim, "masker">, work: (runId: string) => Awaitable<Value>): Awaitable<Value>;
  wait(address: string, milliseconds: number, signal: AbortSignal): Awaitable<void>;
  /** Reads the clock or chance. */
  reading(address: string, read: () => Value): Value;
  /** One key of a secret or, with no key, all of them. Undefined when unset. */
  secret(environment: string, name: string, key?: string): Value | undefined;
  /** For a secret that a step cannot do without: throws a `Failure`, or stands in for it. */
  missingSecret(name: string, key?: string, environment?: string): Unknown;
  environmentVariable(name: string): string | undefined;
  /** A result to give in place of running the step. It may throw a `Failure` instead. */
  mock?(ref: string, address: string): Value | undefined;
  /** The door of a subflow or error handler, whose addresses and refs are its own. Without it, they share this one. */
  forChild?(runId: string): Effects;
  /** Whether a failed run goes without its error handler. */
  readonly skipsHandlers?: boolean;
  /** Lets go of whatever the run still holds. */
  endRun?(runId: string): Awaitable<void>;
}
