import type { Question } from "../../model/host/interactions.ts";
import type { Dict } from "../../value/dict.ts";
import { Records } from "../records.ts";
import { QUEUED, type Store, type StoredRun } from "../store.ts";
import { notifying, POLL_INTERVAL } from "./inbox.ts";
import { pack, type Packed } from "./packing.ts";
import { eachRun, unchanged } from "./status.ts";

/** A message can be answered in less time than it takes the step that sent it to start waiting. */
const GRACE = 10 * POLL_INTERVAL;

/** It is kept from when a step starts to wait until the answer is in the run's journal. */
export interface StoredQuestion extends Question {
  readonly askedAt: number;
  readonly answer?: Packed;
}

export const questionsIn = (store: Store): Records => new Records(store, "interaction");

export const keyOfQuestion = ({ runId, id }: Question): string => `${runId}/${id}`;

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
export async function answerQuestion(store: Store, question: StoredQuestion, answer: Dict): Promise<boolean> {
  const questions = questionsIn(store);
  const [key, asked, packed] = [keyOfQuestion(question), JSON.stringify(question), pack(answer)];
  const answering = questions.swapping(key, asked, JSON.stringify({ ...question, answer: packed }));
  while ((await questions.get(key)) === asked) {
    const run = await store.run(question.runId);
    if (run?.status !== "running") return false;
    const notice = { kind: "answer", key, answer: packed } as const;
    const telling = run.owner === null || run.owner === QUEUED ? [] : [notifying(store, run.owner, notice)];
    if (await store.commit([unchanged(run), ...answering, ...telling])) return true;
  }
  return false;
}

export interface Reply {
  readonly runId: string;
  readonly interactionId: string;
  readonly ref: string;
  readonly answer: Dict;
}

/** Delivers a reply that came through a workflow's webhook, so only to a run of that workflow or one that it called. */
export async function deliverReply(store: Store, workflow: string, reply: Reply): Promise<boolean> {
  for (let waited = 0; waited <= GRACE; waited += POLL_INTERVAL) {
    const run = await store.run(reply.runId);
    if (run?.status !== "running" || !(await isUnder(store, run, workflow))) return false;
    const question = (await openQuestions(store, run.id)).find(({ id }) => id === reply.interactionId);
    if (question) return question.ref === reply.ref && answerQuestion(store, question, reply.answer);
    await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL));
  }
  return false;
}

async function isUnder(store: Store, run: StoredRun | undefined, workflow: string): Promise<boolean> {
  if (!run || run.workflow === workflow) return run !== undefined;
  return run.parent !== null && isUnder(store, await store.run(run.parent), workflow);
}
