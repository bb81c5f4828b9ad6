import { Failure, tryOrFailure } from "../../source/errors.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { listNames, shorten } from "../../source/wording.ts";
import { answerQuestion, openQuestionsUnder } from "../../store/runs/interactions.ts";
import { runNamed, statusOf } from "../../store/runs/status.ts";
import type { Store } from "../../store/store.ts";
import { type Dict, isDict } from "../../value/dict.ts";
import { readJson } from "../../value/json-read.ts";
import { tell } from "../streams.ts";

/** `wanted` is an interaction's id or a step's ref, in the run or in one of its subflows. */
export async function respond(store: Store, id: string, wanted: string, input: string): Promise<void> {
  const answer = readAnswer(input);
  const run = await runNamed(store, id);
  const questions = await openQuestionsUnder(store, id);
  for (const question of questions.filter((each) => each.id === wanted || each.ref === wanted)) {
    if (!(await answerQuestion(store, question, answer))) continue;
    const isInterrupted = (await statusOf(store, run)) === "interrupted";
    const next = isInterrupted ? `; the run is interrupted, and \`wflow runs resume ${id}\` goes on with it` : "";
    return tell(printableLine(`answered \`${question.ref}\`${next}`));
  }
  const others = new Set(questions.map(({ ref }) => ref).filter((ref) => ref !== wanted));
  const state = run.status === "running" ? undefined : `the run has ended as ${run.status}`;
  throw new Failure(`nothing in the run ${id} waits for an answer at \`${shorten(wanted, 60)}\``, {
    hint: others.size > 0 ? `it waits at ${listNames(others, "and")}` : state,
  });
}

function readAnswer(input: string): Dict {
  const answer = tryOrFailure(() => readJson(input));
  if (!(answer instanceof Failure) && isDict(answer)) return answer;
  throw new Failure(`--input: ${answer instanceof Failure ? answer.message : "the answer must be a JSON object"}`, {
    hint: `for example --input '{"approved": true}'`,
  });
}
