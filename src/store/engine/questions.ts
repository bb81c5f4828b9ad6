import { sleep } from "../../host/sleep.ts";
import type { Interactions, Question } from "../../model/host/interactions.ts";
import { Failure } from "../../source/errors.ts";
import { formatDuration } from "../../source/wording.ts";
import { type Dict, isDict } from "../../value/dict.ts";
import { keyOfQuestion, questionsIn, type StoredQuestion, timeLeftFor } from "../runs/interactions.ts";
import { type Packed, unpack } from "../runs/packing.ts";
import { type Store, StoreUnavailable } from "../store.ts";
import type { Execution } from "./execution.ts";

/** The questions that this process's runs wait on. Each is stored, so that any process can answer it. */
export class Questions {
  readonly #store: Store;
  readonly #attendant: Interactions | undefined;
  readonly #waiting = new Map<string, (answer: Dict) => void>();

  /** The attendant is asked as well, and the first answer counts. */
  constructor(store: Store, attendant: Interactions | undefined) {
    this.#store = store;
    this.#attendant = attendant;
  }

  async ask(execution: Execution, question: Question, signal: AbortSignal): Promise<Dict> {
    const questions = questionsIn(this.#store);
    const key = keyOfQuestion(question);
    const { promise, resolve, reject } = Promise.withResolvers<Dict>();
    const settled = new AbortController();
    const post = async (): Promise<void> => {
      const stored = await questions.get(key);
      const asked: StoredQuestion = stored === undefined ? { ...question, askedAt: Date.now() } : JSON.parse(stored);
      if (asked.answer !== undefined) return this.answer(key, asked.answer);
      if (settled.signal.aborted) return;
      if (stored === undefined) await execution.journal.attach([questions.setting(key, JSON.stringify(asked))]);
      else if (asked.timeout) timeOut(asked, settled.signal).catch(reject);
      if (this.#attendant) resolve(await this.#attendant.ask({ ...question, isStored: true }, settled.signal));
    };
    this.#waiting.set(key, resolve);
    signal.addEventListener("abort", () => reject(signal.reason), { signal: settled.signal });
    post().catch((error: unknown) => (error instanceof StoreUnavailable ? execution.abandon(error) : reject(error)));
    try {
      return await promise;
    } finally {
      settled.abort();
      this.#waiting.delete(key);
      // This shares a commit with the answer's entry. An interrupted run's question stays open.
      if (!execution.isInterrupted) void execution.journal.attach([questions.setting(key, undefined)]);
    }
  }

  answer(key: string, packed: Packed): void {
    const answer = unpack(packed);
    if (isDict(answer)) this.#waiting.get(key)?.(answer);
  }
}

/** A resumed step's own timer starts afresh, but the time for an answer runs from when it was first asked for. */
async function timeOut(question: StoredQuestion, signal: AbortSignal): Promise<never> {
  await sleep(Math.max(timeLeftFor(question), 0), signal);
  throw new Failure(`timed out after ${formatDuration(question.timeout ?? 0)}`, { type: "TimeoutError" });
}
