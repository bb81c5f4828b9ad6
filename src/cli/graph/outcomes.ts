import type { Step } from "../../model/step.ts";
import { storedSpan } from "../../store/runs/bundle.ts";
import type { Entry } from "../../store/runs/journal.ts";
import type { Box, Verdict } from "./picture.ts";

/** The first of these that any instance of a step has is the step's. */
const BY_WEIGHT: readonly Verdict[] = ["failed", "unfinished", "succeeded", "skipped"];

/** How each step of a stored run ended. A step in a loop or a scatter has an instance for each address. */
export class RunOutcomes {
  /** By place, as two steps that capture one name share a ref. */
  readonly #byPlace = new Map<string, Map<string, Verdict>>();

  constructor(journal: readonly Entry[]) {
    for (const entry of journal) {
      if (!("step" in entry) || entry.step.isPart) continue;
      const instances = this.#byPlace.getOrInsert(entry.step.span.join(), new Map());
      // Each item of a `for_each` starts at an address of its own, and only the step is decided.
      if (entry.type === "step-started") instances.set(entry.address.replace(/\[\d+\]$/, ""), "unfinished");
      if (entry.type === "branch-decided") instances.set(entry.address, "succeeded");
      if (entry.type === "step-decided") instances.set(entry.address, entry.outcome.status);
    }
  }

  of(step: Step, blocks: readonly Step[]): Box["outcome"] {
    // The guard of a block or a path leaves no entry of its own.
    if (step.kind === "series") return undefined;
    // A fragment's steps have the same place at each `use`, which only their addresses tell apart.
    const uses = blocks.filter(({ kind, span }) => kind === "sequence" && span.source !== step.span.source);
    const verdicts = [...(this.#byPlace.get(storedSpan(step.span).join()) ?? [])]
      .filter(([address]) => uses.every(({ ref }) => address.includes(`${ref}/`)))
      .map(([, verdict]) => verdict);
    const present = BY_WEIGHT.filter((each) => verdicts.includes(each));
    const [verdict = "not reached"] = present;
    const counts = present.map((each) => `${verdicts.filter((other) => other === each).length} ${each}`);
    return { verdict, text: verdicts.length > 1 ? counts.join(", ") : verdict };
  }
}
