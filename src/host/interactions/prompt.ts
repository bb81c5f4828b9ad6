import type { Question } from "../../model/host/interactions.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { printable } from "../../source/terminal-text.ts";
import { type Dict, isDict } from "../../value/dict.ts";
import { readJson } from "../../value/json-read.ts";

/** Asks at the terminal until it gets an answer. Undefined when input ends, or the question is withdrawn. */
export async function prompt(question: Question, signal: AbortSignal): Promise<Dict | undefined> {
  const { createInterface } = process.getBuiltinModule("node:readline");
  if (signal.aborted || process.stdin.readableEnded) return undefined;
  const { ref, type, message } = question;
  const say = (text: string): void => void process.stderr.write(printable(text));
  const cue = type === "approval" ? `Run \`${ref}\`? [y/n] ` : `Answer \`${ref}\` with a JSON object: `;
  // The terminal's own line editing is left in charge, so that Ctrl-C stays a signal.
  const lines = createInterface({ input: process.stdin, terminal: false, signal });
  try {
    say(message === "" ? cue : `${message}\n${cue}`);
    for await (const line of lines) {
      const answer = tryOrFailure(() => readAnswer(line.trim(), type));
      if (!(answer instanceof Failure)) return answer;
      say(`${answer.message}\n${cue}`);
    }
    say("\n");
    return undefined;
  } finally {
    lines.close();
  }
}

function readAnswer(line: string, type: Question["type"]): Dict {
  if (type === "approval" && !line.startsWith("{")) {
    if (/^(?:y|yes|n|no)$/i.test(line)) return { approved: /^y/i.test(line) };
    throw new Failure("answer y or n");
  }
  const answer = line.startsWith("{") ? readJson(line) : undefined;
  if (isDict(answer)) return answer;
  throw new Failure('write an object on one line, such as {"verdict": "benign"}');
}
