import type { StepError } from "../../model/outcome.ts";
import type { Answer, Entry, Reading, Resumption, Told } from "./journal.ts";

/** What a run had done before it was taken up again. */
export class Past {
  readonly #answers = new Map<string, Answer[]>();
  readonly #readings = new Map<string, Reading[]>();
  /** By address, the gist of each event. */
  readonly #told = new Map<string, Set<string>>();

  constructor(entries: readonly Entry[]) {
    for (const entry of entries) this.#add(entry);
  }

  answer(address: string, turn: number): Answer | undefined {
    return this.#answers.get(address)?.[turn];
  }

  reading(address: string, turn: number): Reading | undefined {
    return this.#readings.get(address)?.[turn];
  }

  /** A resumed run walks its finished steps again, and tells of them again. */
  hasTold(event: Told): boolean {
    return this.#told.get(event.address)?.has(gistOf(event)) ?? false;
  }

  /** Forgets the steps whose failure ended the run, so that they run again. Gives the entry that records it. */
  resume(errors: readonly StepError[]): Resumption {
    const failed = errors.flatMap(({ ref, address }) => (ref === undefined ? [] : address));
    const known = new Set([...this.#answers.keys(), ...this.#told.keys()]);
    const forgotten = [...known].filter((address) => failed.some((step) => this.#sharesFailure(address, step)));
    const resumption = { type: "resumed", time: Date.now(), forgotten } as const;
    this.#add(resumption);
    return resumption;
  }

  /** All the attempts and rounds of the step itself do; of the items and steps inside it, only those that failed. */
  #sharesFailure(address: string, step: string): boolean {
    if (!address.startsWith(step)) return false;
    const rest = address.slice(step.length).replace(/^~\d+/, "");
    if (rest === "" || rest.startsWith(":")) return rest !== ":delay";
    if (!/^[[/]/.test(rest)) return false;
    const owner = address.replace(/:retry\d+$/, "");
    return this.#answers.get(owner)?.at(-1)?.type === "failure" || this.#told.get(owner)?.has(FAILED) === true;
  }

  #add(entry: Entry): void {
    if (entry.type === "resumed") {
      for (const address of entry.forgotten) {
        this.#answers.delete(address);
        this.#told.delete(address);
      }
    } else if (entry.type === "reading") this.#readings.getOrInsert(entry.address, [])[entry.turn] = entry;
    else if ("turn" in entry) this.#answers.getOrInsert(entry.address, [])[entry.turn] = entry;
    else this.#told.getOrInsert(entry.address, new Set()).add(gistOf(entry));
  }
}

const FAILED = "failed";

function gistOf(event: Told): string {
  if (event.type === "step-decided") return event.outcome.status;
  return event.type === "step-retrying" ? `retry ${event.error.attempt}` : event.type;
}
