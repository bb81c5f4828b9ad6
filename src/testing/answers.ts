import { answerRefOf } from "../model/step.ts";
import type { Entry, ToldOutcome } from "../store/runs/journal.ts";
import { unpack } from "../store/runs/packing.ts";
import { writeJson } from "../value/json-write.ts";
import type { Value } from "../value/value.ts";

/** What the world, the clock or a person gave one instance of a step. */
export interface Answer {
  readonly ref: string;
  readonly address: string;
  readonly under: "mocks" | "fails";
  readonly value: Value;
}

export interface Decided {
  readonly ref: string;
  readonly outcome: ToldOutcome;
}

/** The ends of the addresses of what a step asks on the side: a person, or the world for an expression. */
const INTERACTION = /:interaction(?:-id)?$/;
const QUESTION = /:ask\d+$/;

/** By address. Of a resumed run, the last word counts. */
export function decidedIn(journal: readonly Entry[]): Map<string, Decided> {
  const decided = new Map<string, Decided>();
  for (const entry of journal) {
    if (entry.type === "step-decided" && entry.step.kind === "call" && !entry.step.isPart)
      decided.set(entry.address, { ref: entry.step.ref, outcome: entry.outcome });
  }
  return decided;
}

/** The address of the step in whose course something happened, such as `poll` for `poll~2:delay`. */
function ownerOf(address: string, decided: ReadonlyMap<string, Decided>): string | undefined {
  const prefixes = Array.from(address.matchAll(/[[/~:]|$/g), ({ index }) => address.slice(0, index));
  return prefixes.findLast((prefix) => decided.has(prefix));
}

/** Pure steps are left to run again, and so is a step that failed before it was called: that is the workflow's doing. */
function answersOfSteps(journal: readonly Entry[], decided: ReadonlyMap<string, Decided>): Answer[] {
  const placesOf = (type: Entry["type"]): Set<string | undefined> =>
    new Set(
      journal.flatMap((entry) =>
        "address" in entry && entry.type === type && !INTERACTION.test(entry.address)
          ? ownerOf(entry.address, decided)
          : [],
      ),
    );
  const [called, volatile] = [placesOf("step-started"), placesOf("reading")];
  return [...decided].flatMap(([address, { ref, outcome }]): Answer | [] => {
    if (outcome.status === "failed" && called.has(address))
      return { ref, address, under: "fails", value: outcome.error.message };
    if (outcome.status === "succeeded" && (called.has(address) || volatile.has(address)))
      return { ref, address, under: "mocks", value: unpack(outcome.result) };
    return [];
  });
}

/** Those of branches' tests, of interactions, and of questions, which go by their addresses. */
function otherAnswers(journal: readonly Entry[]): Answer[] {
  const askers = new Map<string, string>();
  const askerAt = (address: string): string | undefined => (QUESTION.test(address) ? address : askers.get(address));
  const answers = new Map<string, Answer>();
  const add = (ref: string | undefined, address: string, under: Answer["under"], value: Value): void => {
    if (ref !== undefined) answers.set(address, { ref, address, under, value });
  };
  for (const entry of journal) {
    if (entry.type === "branch-decided") add(entry.step.ref, entry.address, "mocks", entry.taken !== entry.negated);
    else if (entry.type === "result") add(askerAt(entry.address), entry.address, "mocks", unpack(entry.value));
    else if (entry.type === "failure") add(askerAt(entry.address), entry.address, "fails", entry.failure.message);
    else if (entry.type === "step-started" && INTERACTION.test(entry.address))
      askers.set(entry.address, answerRefOf(entry.step.ref));
  }
  return [...answers.values()];
}

/** A step goes by its ref where all its instances got one answer, and else each by its address. */
function named(answers: readonly Answer[]): [name: string, answer: Answer][] {
  return [...Map.groupBy(answers, ({ ref }) => ref)].flatMap(([ref, all]) => {
    const isUniform = new Set(all.map(({ under, value }) => under + writeJson(value))).size === 1;
    return (isUniform ? all.slice(0, 1) : all).map((each): [string, Answer] => [isUniform ? ref : each.address, each]);
  });
}

/** What a stored run was told, each by the name under which a test would give it. */
export const answersIn = (journal: readonly Entry[], decided: ReadonlyMap<string, Decided>): [string, Answer][] =>
  named([...answersOfSteps(journal, decided), ...otherAnswers(journal)]);

/** Whether the run's result reads the clock or chance by itself, and so would never come out the same. */
export const isVolatile = (journal: readonly Entry[], decided: ReadonlyMap<string, Decided>): boolean =>
  journal.some(
    (entry) =>
      entry.type === "reading" && !entry.address.startsWith("error_handler") && !ownerOf(entry.address, decided),
  );
