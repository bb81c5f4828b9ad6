import type { Arguments } from "../../model/action.ts";
import { isDeclarationAddress } from "../../model/declared.ts";
import type { RunOutcome, StepError } from "../../model/outcome.ts";
import type { Answer, ChildStart, Entry, Reading, Resumption, Told } from "./journal.ts";
import { type Packed, unpack } from "./packing.ts";

const FAILED = "failed";

/** A subflow or an error handler that the run has started. */
export interface PastChild extends ChildStart {
  /** As the run heard it. */
  end?: { readonly status: RunOutcome["status"]; readonly outcome: string } | undefined;
  /** If it has failed, it is to be resumed. */
  isRetried?: boolean;
}

/** What a run had done before it was taken up again. */
export class Past {
  /** When its time limit is up. */
  deadline: number | undefined;
  readonly #answers = new Map<string, Answer[]>();
  readonly #readings = new Map<string, Reading[]>();
  readonly #arguments = new Map<string, Packed>();
  readonly #children = new Map<string, PastChild>();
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

  /** As the trace showed them. */
  argumentsAt(address: string): Arguments | undefined {
    const packed = this.#arguments.get(address);
    return packed === undefined ? undefined : (unpack(packed) as Arguments);
  }

  child(id: string): PastChild | undefined {
    return this.#children.get(id);
  }

  /** A resumed run walks its finished steps again, and tells of them again. */
  hasTold(event: Told): boolean {
    return this.#told.get(event.address)?.has(gistOf(event)) ?? false;
  }

  /** Forgets the failures that ended the run, if it had ended, so that their steps run again. Gives the entry. */
  resume(ended: RunOutcome | undefined): Resumption {
    const failed = new Set(ended?.errors.flatMap(addressesOf));
    const known = new Set([...this.#answers.keys(), ...this.#told.keys()]);
    const forgotten = [...known].filter((address) => this.#sharesFailure(address, failed));
    const isRetried = ({ kind, address, end }: PastChild): boolean =>
      kind === "handler" || !end || (end.status !== "succeeded" && placeIn(address, failed) !== undefined);
    const retried = ended ? [...this.#children.values()].filter(isRetried).map(({ id }) => id) : [];
    const resumption = { type: "resumed", time: Date.now(), forgotten, retried } as const;
    this.#add(resumption);
    if (ended) this.deadline = undefined;
    return resumption;
  }

  /** All the attempts and rounds of a failed step do. Of the items and steps inside it, only those that failed. */
  #sharesFailure(address: string, failed: ReadonlySet<string>): boolean {
    // What its expressions were told stands, so that its parameters come out as they did.
    const [, asker] = /^(.+?)(?::extract)?:ask\d+$/.exec(address) ?? [];
    if (asker && (failed.has(asker) || (failed.size > 0 && isDeclarationAddress(asker))))
      return this.#answers.get(address)?.at(-1)?.type === "failure";
    const place = placeIn(address, failed);
    if (place !== "inside") return place === "itself" && !address.endsWith(":delay");
    const owner = address.replace(/:retry\d+$/, "");
    return this.#answers.get(owner)?.at(-1)?.type === "failure" || this.#told.get(owner)?.has(FAILED) === true;
  }

  #add(entry: Entry): void {
    switch (entry.type) {
      case "resumed":
        return this.#forget(entry);
      case "deadline":
        return void (this.deadline = entry.until);
      case "reading":
        return void (this.#readings.getOrInsert(entry.address, [])[entry.turn] = entry);
      case "result":
      case "failure":
      case "wait":
        return void (this.#answers.getOrInsert(entry.address, [])[entry.turn] = entry);
      case "child-started":
        return void this.#children.set(entry.id, { ...entry });
      case "child-ended":
        return void Object.assign(this.#children.get(entry.id) ?? {}, { end: entry });
      default:
        if (entry.type === "step-started") this.#arguments.set(entry.address, entry.args);
        this.#told.getOrInsert(entry.address, new Set()).add(gistOf(entry));
    }
  }

  #forget({ forgotten, retried }: Resumption): void {
    for (const address of forgotten) {
      this.#answers.delete(address);
      this.#told.delete(address);
    }
    for (const child of retried.flatMap((id) => this.#children.get(id) ?? [])) {
      child.end = undefined;
      child.isRetried = true;
      // Another failure is news to a handler, so it gets a run of its own, under another id.
      if (child.kind === "handler") this.#readings.delete(`${child.address}:run`);
    }
  }
}

/** A gather fails through the steps of its items. */
const addressesOf = ({ ref, address, children = [] }: StepError): string[] =>
  ref === undefined ? [] : [address, ...children.flatMap(addressesOf)];

/** Whether an address is one of some steps' own, such as `poll~2` or `send:retry1`, or that of something inside one. */
export function placeIn(address: string, steps: ReadonlySet<string>): "itself" | "inside" | undefined {
  if (steps.has(address) || steps.has(address.replace(/(?:~\d+)?(?::[a-z-]+\d*)?$/, ""))) return "itself";
  return address.matchAll(/[[/~]/g).some(({ index }) => steps.has(address.slice(0, index))) ? "inside" : undefined;
}

function gistOf(event: Told): string {
  if (event.type === "step-decided") return event.outcome.status;
  return event.type === "step-retrying" ? `retry ${event.error.attempt}` : event.type;
}
