import path from "node:path";
import { loadFile } from "../loader/load.ts";
import { partsOf } from "../model/expression.ts";
import type { Program } from "../model/language.ts";
import { keyOf } from "../model/path.ts";
import { answerRefOf, stepsIn } from "../model/step.ts";
import { expressionsIn } from "../model/workflow.ts";
import { isVerdictAddress } from "../runtime/steps/decisions.ts";
import { Failure } from "../source/errors.ts";
import { diskFiles } from "../source/files.ts";
import { Recording, type StoredFiles } from "../store/runs/bundle.ts";
import type { Entry, ToldOutcome } from "../store/runs/journal.ts";
import { readInput, readOutcome } from "../store/runs/outcome.ts";
import { unpack } from "../store/runs/packing.ts";
import type { StoredRun } from "../store/store.ts";
import { dictOf, dictSize, type Entry as Pair } from "../value/dict.ts";
import { writeJson } from "../value/json-write.ts";
import { MASK } from "../value/mask.ts";
import type { Value } from "../value/value.ts";
import { yamlLines } from "./write-yaml.ts";

/** What the world, the clock or a person gave one instance of a step. */
interface Answer {
  readonly ref: string;
  readonly address: string;
  readonly under: "mocks" | "fails";
  readonly value: Value;
}

interface Decided {
  readonly ref: string;
  readonly outcome: ToldOutcome;
}

/** The ends of the addresses of what a step asks on the side: a person, or the world for an expression. */
const INTERACTION = /:interaction(?:-id)?$/;
const QUESTION = /:ask\d+$/;

/** A test file, for the working folder, that replays a stored run from what its steps gave. */
export function replayOf(run: StoredRun, files: StoredFiles, entries: readonly Entry[]): string {
  // A test judges the guards for itself.
  const journal = entries.filter((entry) => entry.type !== "reading" || !isVerdictAddress(entry.address));
  const outcome = readOutcome(run, files);
  if (!outcome || outcome.status === "cancelled") {
    const hint = outcome ? undefined : "wait for it, or resume it";
    throw new Failure(`the run ${run.id} ${outcome ? "was cancelled" : "has not ended"}, so no test can replay it`, {
      hint,
    });
  }
  const decided = decidedIn(journal);
  const answers = named([...answersOfSteps(journal, decided), ...otherAnswers(journal)]);
  const under = (key: Answer["under"]): Pair[] =>
    answers.filter(([, answer]) => answer.under === key).map(([name, { value }]) => [name, value]);
  // A result that reads the clock or chance by itself would never come out the same.
  const isVolatile = journal.some(
    (entry) =>
      entry.type === "reading" && !entry.address.startsWith("error_handler") && !ownerOf(entry.address, decided),
  );
  const program = programOf(files);
  const { payload } = readInput(run);
  const { file, folder, overrides } = files.manifest;
  const test = {
    name: `replay of the run ${run.id}`,
    ...(payload !== undefined && { input: payload }),
    ...section(
      "vars",
      overrides.map(([name, value]) => [name, unpack(value)]),
    ),
    ...section("secrets", program ? maskedSecretsOf(program, new Set(answers.map(([, { ref }]) => ref))) : []),
    ...section("mocks", under("mocks")),
    ...section("fails", under("fails")),
    expect: {
      status: outcome.status,
      ...(outcome.status === "succeeded" && !isVolatile && { result: outcome.result }),
      ...section("steps", statusesOf(decided)),
    },
  };
  const workflow = path.relative(process.cwd(), path.resolve(folder, file));
  return yamlLines({ workflow, tests: [test] }).join("\n");
}

function section(key: string, pairs: readonly Pair[]): Record<string, Value> {
  const dict = dictOf(pairs);
  return dictSize(dict) > 0 ? { [key]: dict } : {};
}

/** By address. Of a resumed run, the last word counts. */
function decidedIn(journal: readonly Entry[]): Map<string, Decided> {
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

function statusesOf(decided: ReadonlyMap<string, Decided>): Pair[] {
  return Array.from(
    Map.groupBy(decided.values(), ({ ref }) => ref),
    ([ref, instances]) => {
      const statuses = new Set(instances.map(({ outcome }) => outcome.status));
      return [ref, { status: statuses.has("failed") ? "failed" : statuses.has("succeeded") ? "succeeded" : "skipped" }];
    },
  );
}

function programOf(files: StoredFiles): Program | undefined {
  const { file, options } = files.manifest;
  const load = { ...options, loadPlugins: false, files: diskFiles, overrides: new Map(), allowed: new Set<string>() };
  return loadFile(file, new Recording(load, files).options).program;
}

/**
 * The mask stands for a secret here as it does in the payload, so a token that matched still matches. One that only a
 * mocked step is given stays unknown, as the mask would be refused where a URL or a key is wanted.
 */
function maskedSecretsOf({ workflow }: Program, answered: ReadonlySet<string>): Pair[] {
  const given = stepsIn(workflow.body).flatMap((step) =>
    step.kind === "call" && answered.has(step.ref) ? step.args : [],
  );
  const resources = Array.from(workflow.declarations?.resources.values() ?? [], ({ value }) => value);
  const spared = new Set([...given, ...resources].flatMap(partsOf));
  const reads = expressionsIn(workflow).flatMap((each) => {
    const [name, key] =
      each.kind === "read" && each.root === "secrets" && !spared.has(each) ? each.path.map(keyOf) : [];
    return name && key ? { name, key } : [];
  });
  return Array.from(
    Map.groupBy(reads, ({ name }) => name),
    ([name, keys]) => [name, dictOf(keys.map(({ key }) => [key, MASK]))],
  );
}
