import type { Dict } from "../../value/dict.ts";
import type { Store, StoredRun } from "../store.ts";
import {
  answerQuestion,
  keyOfQuestion,
  questionsIn,
  type StoredQuestion,
  storeAnswer,
  timeLeftFor,
} from "./interactions.ts";
import { type Entry, readJournal } from "./journal.ts";
import { pack } from "./packing.ts";

/** An answer that comes through a webhook, with what its step had put in the message that asked for it. */
export interface Reply {
  readonly runId: string;
  readonly id: string;
  readonly ref: string;
  readonly answer: Dict;
}

/** Delivers it only to a run of the webhook's own workflow, or to one that such a run called. */
export async function deliverReply(store: Store, workflow: string, reply: Reply): Promise<boolean> {
  const run = await store.run(reply.runId);
  if (run?.status !== "running" || !(await isUnder(store, run, workflow))) return false;
  const stored = (): Promise<string | undefined> => questionsIn(store).get(keyOfQuestion(reply));
  // A message can be answered before the action that sent it has returned.
  if ((await stored()) === undefined && isAboutToAsk(await readJournal(store, run.id), reply)) {
    if (await storeAnswer(store, { ...reply, answer: pack(reply.answer) }, undefined)) return true;
  }
  const text = await stored();
  if (text === undefined) return false;
  const question: StoredQuestion = JSON.parse(text);
  const isOpen = question.answer === undefined && timeLeftFor(question) > 0;
  return isOpen && question.ref === reply.ref && answerQuestion(store, question, reply.answer);
}

/** Whether the step that was given this interaction has an action under way, whose answer it has not had. */
function isAboutToAsk(journal: readonly Entry[], { id, ref }: Reply): boolean {
  const given = journal.find((entry) => entry.type === "reading" && entry.value === id);
  const step = given?.type === "reading" ? /^(.*):interaction-id$/.exec(given.address)?.[1] : undefined;
  if (step?.split("/").at(-1) !== ref) return false;
  let isUnderWay = true;
  for (const entry of journal) {
    if (entry.type === "resumed" && entry.forgotten.includes(step)) isUnderWay = true;
    else if (entry.type === "step-decided" && entry.address === step) isUnderWay = false;
    else if (entry.type === "result" && entry.address === `${step}:interaction`) isUnderWay = false;
  }
  return isUnderWay;
}

async function isUnder(store: Store, run: StoredRun | undefined, workflow: string): Promise<boolean> {
  if (!run || run.workflow === workflow) return run !== undefined;
  return run.parent !== null && isUnder(store, await store.run(run.parent), workflow);
}
