import type { Question } from "../../model/host/interactions.ts";
import type { Dict } from "../../value/dict.ts";
import { Records } from "../records.ts";
import { QUEUED, type Store } from "../store.ts";
import { notifying } from "./inbox.ts";
import { pack, type Packed } from "./packing.ts";
import { eachRun, unchanged } from "./status.ts";

/** The action that it came ahead of may fail, and then nothing takes it. */
const EARLY_ANSWER_LIFETIME = 30 * 86_400_000;

/** It is kept from when a step starts to wait until the answer is in the run's journal. */
export interface StoredQuestion extends Question {
  readonly askedAt: number;
  readonly answer?: Packed;
}

export const questionsIn = (store: Store): Records => new Records(store, "interaction");

export const keyOfQuestion = ({ runId, id }: Pick<Question, "runId" | "id">): string => `${runId}/${id}`;

export const timeLeftFor = ({ askedAt, timeout }: StoredQuestion): number =>
  askedAt + (timeout ?? Infinity) - Date.now();

/** What one run itself waits to be told, oldest first. */
export async function openQuestions(store: Store, runId: string): Promise<StoredQuestion[]> {
  const questions = (await questionsIn(store).list(`${runId}/`)).map(({ value }): StoredQuestion => JSON.parse(value));
  return questions
    .filter((each) => each.answer === undefined && timeLeftFor(each) > 0)
    .sort((a, b) => a.askedAt - b.askedAt);
}

/** The same, and then what its unfinished subflows wait for. */
export async function openQuestionsUnder(store: Store, runId: string): Promise<StoredQuestion[]> {
  const children = await Array.fromAsync(eachRun(store, { parent: runId, status: "running" }));
  const found = [await openQuestions(store, runId)];
  for (const { id } of children.toReversed()) found.push(await openQuestionsUnder(store, id));
  return found.flat();
}

/**
 * Gives a question its answer, from any process. An interrupted run finds it when it is resumed. False when another
 * answer came first, or the step waits no more.
 */
export function answerQuestion(store: Store, question: StoredQuestion, answer: Dict): Promise<boolean> {
  return storeAnswer(store, { ...question, answer: pack(answer) }, JSON.stringify(question));
}

/** As `answerQuestion`, if the record is still `asked`. Where there is none yet, the step finds it when it asks. */
export async function storeAnswer(
  store: Store,
  answered: Pick<Required<StoredQuestion>, "runId" | "id" | "answer">,
  asked: string | undefined,
): Promise<boolean> {
  const questions = questionsIn(store);
  const key = keyOfQuestion(answered);
  const lifetime = asked === undefined ? EARLY_ANSWER_LIFETIME : undefined;
  const answering = questions.swapping(key, asked, JSON.stringify(answered), lifetime);
  while ((await questions.get(key)) === asked) {
    const run = await store.run(answered.runId);
    if (run?.status !== "running") return false;
    const notice = { kind: "answer", key, answer: answered.answer } as const;
    const telling = run.owner === null || run.owner === QUEUED ? [] : [notifying(store, run.owner, notice)];
    if (await store.commit([unchanged(run), ...answering, ...telling])) return true;
  }
  return false;
}
