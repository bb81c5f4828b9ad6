import type { Arguments } from "../../model/action.ts";
import type { Awaitable } from "../../model/awaitable.ts";
import type { EffectRequest, Effects } from "../../model/effects.ts";
import type { Claim } from "../../model/host/memory.ts";
import { Failure } from "../../source/errors.ts";
import { readExactJson } from "../../value/decimal.ts";
import type { Masker } from "../../value/mask.ts";
import type { Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { type StoredFiles, storedSpan } from "../runs/bundle.ts";
import type { Answer } from "../runs/journal.ts";
import { pack, unpack } from "../runs/packing.ts";
import type { Answered } from "../runs/told.ts";
import type { Deployment } from "./deployment.ts";
import type { Execution } from "./execution.ts";
import type { World } from "./world.ts";

function nextTurn(turns: Map<string, number>, address: string): number {
  const turn = turns.get(address) ?? 0;
  turns.set(address, turn + 1);
  return turn;
}

/**
 * The door of a stored run. What the journal has is answered from it, and the rest is asked of the real door and
 * written down. No effect starts before all that led to it is on disk.
 */
export class DurableEffects implements Effects {
  readonly masker: Masker;
  readonly givesUnknowns = false;
  readonly isJournalled = true;
  readonly maxRounds = Infinity;
  lastAnswered: Answered | undefined;
  readonly #world: World;
  readonly #files: StoredFiles;
  readonly #execution: Execution;
  #turns: Map<string, number> | undefined;
  #readingTurns: Map<string, number> | undefined;

  constructor({ world, files }: Deployment, execution: Execution) {
    this.masker = world.masker;
    this.#world = world;
    this.#files = files;
    this.#execution = execution;
  }

  perform(request: EffectRequest): Awaitable<Value> {
    const { address, signal, action } = request;
    const perform = async (): Promise<Value> => {
      await this.#execution.clearance(signal);
      signal.throwIfAborted();
      return this.#world.effects.perform(request);
    };
    const turn = nextTurn((this.#turns ??= new Map()), address);
    const earlier = this.#execution.past?.answer(address, turn);
    if (earlier?.type === "result") {
      // The items of a step share its row in the trace.
      if (!address.endsWith("]")) request.note?.("not repeated: it had finished before the run was resumed");
      return unpack(earlier.value, this.#world.readSecret);
    }
    if (earlier?.type === "failure") throw this.#failureOf(earlier);
    const performAndNote = async (): Promise<Value> => {
      const value = await this.#noteFailure(address, turn, signal, perform);
      this.#execution.journal.add({ type: "result", address, turn, value: pack(value, this.#world) });
      this.lastAnswered = { address, value };
      return value;
    };
    const { seat } = this.#execution;
    return action.effect === "interaction" ? seat.rest(performAndNote()) : seat.work(performAndNote);
  }

  recall({
    runId,
    address,
    action,
  }: Pick<EffectRequest, "runId" | "address" | "action">): Awaitable<Arguments | undefined> {
    const { past } = this.#execution;
    if (past?.answer(address, this.#turns?.get(address) ?? 0)) return past.argumentsAt(address);
    if (action.effect !== "chain") return undefined;
    const record = this.#world.ledger.open(runId, address);
    return record.then(({ payment }) => payment && (readExactJson(payment.args) as Arguments));
  }

  /** Waiting for its turn takes no slot, as the run whose turn it is may need one. */
  async once(claim: Omit<Claim, "masker">, work: (runId: string) => Awaitable<Value>): Promise<Value> {
    await this.#execution.clearance(claim.signal);
    const turn = Promise.withResolvers<void>();
    const seated = this.#execution.seat.rest(turn.promise);
    const sitDown = (): Promise<void> => {
      turn.resolve();
      return seated;
    };
    try {
      return await this.#world.effects.once(claim, (runId) => sitDown().then(() => work(runId)));
    } finally {
      await sitDown();
    }
  }

  wait(address: string, milliseconds: number, signal: AbortSignal): Awaitable<void> {
    const turn = nextTurn((this.#turns ??= new Map()), address);
    const earlier = this.#execution.past?.answer(address, turn);
    if (earlier?.type === "failure") throw this.#failureOf(earlier);
    const left = earlier?.type === "wait" ? earlier.until - Date.now() : milliseconds;
    if (!earlier) this.#execution.journal.add({ type: "wait", address, turn, until: Date.now() + milliseconds });
    else if (left <= 0) return;
    const sleeping = this.#noteFailure(address, turn, signal, () => this.#world.effects.wait(address, left, signal));
    return this.#execution.seat.sleep(sleeping, left);
  }

  reading(address: string, read: () => Value): Value {
    const turn = nextTurn((this.#readingTurns ??= new Map()), address);
    const earlier = this.#execution.past?.reading(address, turn);
    if (earlier) return unpack(earlier.value, this.#world.readSecret);
    const value = read();
    this.#execution.journal.add({ type: "reading", address, turn, value: pack(value, this.#world) });
    return value;
  }

  secret(environment: string, name: string, key?: string): Value | undefined {
    return this.#world.effects.secret(environment, name, key);
  }

  missingSecret(name: string, key?: string, environment?: string): Unknown {
    return this.#world.effects.missingSecret(name, key, environment);
  }

  environmentVariable(name: string): string | undefined {
    return this.#world.effects.environmentVariable(name);
  }

  endRun(runId: string): Awaitable<void> {
    return this.#world.effects.endRun(runId);
  }

  async #noteFailure<T>(address: string, turn: number, signal: AbortSignal, work: () => Awaitable<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      // Work that was stopped from outside has no outcome, and is done again. An attempt that ran out of time has one.
      if (error instanceof Failure && (!signal.aborted || signal.reason.type === "TimeoutError")) {
        const { message, hint, type, span } = error;
        const texts = { message: this.masker.text(message), hint: hint && this.masker.text(hint) };
        this.#execution.journal.add({
          type: "failure",
          address,
          turn,
          failure: { ...texts, type, span: span && storedSpan(span) },
        });
      }
      throw error;
    }
  }

  #failureOf({ failure }: Answer & { type: "failure" }): Failure {
    return new Failure(failure.message, {
      ...failure,
      span: failure.span && this.#files.span(failure.span),
    });
  }
}
