import type { Interactions, Question } from "../../model/host/interactions.ts";
import { printable } from "../../source/terminal-text.ts";
import type { Dict } from "../../value/dict.ts";
import { OneAtATime } from "../one-at-a-time.ts";
import { sleep } from "../sleep.ts";

/** Asks the person who runs wflow. Where there is none, it only says how else to answer, and waits until it is stopped. */
export function createInteractions(): Interactions {
  const terminal = new OneAtATime();
  const promptInTurn = (question: Question, signal: AbortSignal): Promise<Dict | undefined> =>
    terminal.run(async () => (await import("./prompt.ts")).prompt(question, signal));

  async function attend(question: Question, signal: AbortSignal): Promise<Dict | undefined> {
    const answer = process.stdin.isTTY && process.stderr.isTTY ? await promptInTurn(question, signal) : undefined;
    if (!answer && !signal.aborted) process.stderr.write(`${printable(instructions(question))}\n`);
    return answer;
  }

  return {
    async ask(question, signal) {
      const answered = new AbortController();
      const { promise, resolve, reject } = Promise.withResolvers<Dict>();
      // The sleep keeps the process alive, and ends the wait even while another question has the terminal.
      sleep(Infinity, AbortSignal.any([signal, answered.signal])).catch(reject);
      attend(question, signal).then((answer) => answer && resolve(answer), reject);
      return promise.finally(() => answered.abort());
    },
  };
}

function instructions({ runId, ref, type, message, isStored }: Question): string {
  const [wanted, example] = type === "approval" ? ["approval", '{"approved": true}'] : ["an answer", "{}"];
  const way = isStored
    ? `wflow runs respond ${runId} ${ref} --input '${example}'`
    : "the run is not stored, so only a terminal can answer it; run it at one, or without --no-store";
  return `\`${ref}\` waits for ${wanted}${message && `: ${message}`}\n  ${way}`;
}
