import type { Interactions, Question } from "../../model/host/interactions.ts";
import { type Dict, isDict } from "../../value/dict.ts";
import { keyOfQuestion, questionsIn, type StoredQuestion } from "../runs/interactions.ts";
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
      const earlier = await questions.get(key);
      const { answer }: Partial<StoredQuestion> = JSON.parse(earlier ?? "{}");
      if (answer !== undefined) return this.answer(key, answer);
      if (settled.signal.aborted) return;
      const asked: StoredQuestion = { ...question, askedAt: Date.now() };
      if (earlier === undefined) await execution.journal.attach([questions.setting(key, JSON.stringify(asked))]);
      if (this.#attendant) resolve(await this.#attendant.ask(question, settled.signal));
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
