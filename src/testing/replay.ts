import path from "node:path";
import { partsOf } from "../model/expression.ts";
import type { Program } from "../model/language.ts";
import { keyOf } from "../model/path.ts";
import { stepsIn } from "../model/step.ts";
import { expressionsIn } from "../model/workflow.ts";
import { isVerdictAddress } from "../runtime/steps/decisions.ts";
import { Failure } from "../source/errors.ts";
import type { StoredFiles } from "../store/runs/bundle.ts";
import type { Entry } from "../store/runs/journal.ts";
import { readInput, readOutcome } from "../store/runs/outcome.ts";
import { unpack } from "../store/runs/packing.ts";
import type { StoredRun } from "../store/store.ts";
import { dictOf, dictSize, type Entry as Pair } from "../value/dict.ts";
import { MASK } from "../value/mask.ts";
import type { Value } from "../value/value.ts";
import { type Answer, answersIn, type Decided, decidedIn, isVolatile } from "./answers.ts";
import { yamlLines } from "./write-yaml.ts";

/** A test file, for the working folder, that replays a stored run from what its steps gave. */
export function replayOf(run: StoredRun, files: StoredFiles, entries: readonly Entry[]): string {
  // A test judges the guards for itself.
  const journal = entries.filter((entry) => entry.type !== "reading" || !isVerdictAddress(entry.address));
  const outcome = readOutcome(run, files);
  if (!outcome)
    throw new Failure(`the run ${run.id} has not ended, so no test can replay it`, {
      hint: "wait for it, or resume it",
    });
  if (outcome.status === "cancelled") throw new Failure(`the run ${run.id} was cancelled, so no test can replay it`);
  const decided = decidedIn(journal);
  const answers = answersIn(journal, decided);
  const under = (key: Answer["under"]): Pair[] =>
    answers.filter(([, answer]) => answer.under === key).map(([name, { value }]) => [name, value]);
  const program = files.outline();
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
      ...(outcome.status === "succeeded" && !isVolatile(journal, decided) && { result: outcome.result }),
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

function statusesOf(decided: ReadonlyMap<string, Decided>): Pair[] {
  return Array.from(
    Map.groupBy(decided.values(), ({ ref }) => ref),
    ([ref, instances]) => {
      const statuses = new Set(instances.map(({ outcome }) => outcome.status));
      return [ref, { status: statuses.has("failed") ? "failed" : statuses.has("succeeded") ? "succeeded" : "skipped" }];
    },
  );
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
