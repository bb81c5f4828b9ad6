import type { Awaitable } from "../../model/awaitable.ts";
import type { EffectRequest, Effects } from "../../model/effects.ts";
import type { Host } from "../../model/host.ts";
import type { Claim } from "../../model/host/memory.ts";
import type { Masker } from "../../value/mask.ts";
import { findUnknown, Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { RealEffects } from "./real.ts";

/** The door of one dry run. It looks at the environment and at files, and changes nothing. */
export class DryEffects extends RealEffects {
  override readonly givesUnknowns = true;
  override readonly maxRounds = 100;
  readonly skipsHandlers = true;
  readonly #host: Host;
  readonly #mocks: ReadonlyMap<string, Value>;
  #filesMayHaveChanged = false;

  constructor(host: Host, mocks: ReadonlyMap<string, Value>, masker?: Masker) {
    super(host, masker);
    this.#host = host;
    this.#mocks = mocks;
  }

  override perform(request: EffectRequest): Awaitable<Value> {
    const { action, args, ref } = request;
    const onlyLooks = action.effect === "environment" || (action.effect === "files" && !this.#filesMayHaveChanged);
    if (onlyLooks && !findUnknown(args)) return super.perform(request);
    this.#filesMayHaveChanged ||= action.effect === "process";
    const mock = this.mock(ref, request.address);
    return mock === undefined ? new Unknown(ref, ref) : mock;
  }

  override once({ runId }: Pick<Claim, "runId">, work: (runId: string) => Awaitable<Value>): Awaitable<Value> {
    return work(runId);
  }

  override wait(): void {}

  override missingSecret(name: string, key?: string): Unknown {
    return new Unknown(undefined, key === undefined ? `secret ${name}` : `secret ${name}.${key}`);
  }

  /** Mocks name the caller's steps alone. */
  forChild(): Effects {
    return new DryEffects(this.#host, new Map(), this.masker);
  }

  mock(ref: string, _address: string): Value | undefined {
    return this.#mocks.get(ref);
  }
}
