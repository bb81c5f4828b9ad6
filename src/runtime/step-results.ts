import { dictOf, type Entry } from "../value/dict.ts";
import type { Value } from "../value/value.ts";
import { entails, type Premise } from "./premise.ts";

/** The entries of finished steps, by ref. An inner scope sees those around it, and copies none. */
export class StepResults {
  readonly #outer: StepResults | undefined;
  readonly #entries = new Map<string, Value>();
  #premises: Map<string, Premise> | undefined;

  constructor(outer?: StepResults) {
    this.#outer = outer;
  }

  set(ref: string, entry: Value, premise?: Premise): void {
    this.#entries.set(ref, entry);
    if (premise && !premise.expected) (this.#premises ??= new Map()).set(ref, premise);
    else this.#premises?.delete(ref);
  }

  /** The entry of a step that may not have run is known only to readers that cannot run without it. */
  get(ref: string, reader: Premise | undefined): Value | undefined {
    const entry = this.#entries.get(ref);
    if (entry === undefined) return this.#outer?.get(ref, reader);
    const premise = this.#premises?.get(ref);
    return premise && !entails(reader, premise) ? premise.cause.relabel(ref) : entry;
  }

  all(reader: Premise | undefined): Value {
    const entries: Entry[] = [];
    for (const ref of this.#refs()) entries.push([ref, this.get(ref, reader) ?? null]);
    return dictOf(entries);
  }

  #refs(): Iterable<string> {
    return this.#outer ? new Set([...this.#outer.#refs(), ...this.#entries.keys()]) : this.#entries.keys();
  }
}
