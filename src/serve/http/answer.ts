import { Failure } from "../../source/errors.ts";
import { writeJson } from "../../value/json-write.ts";
import type { Value } from "../../value/value.ts";

export interface Answer {
  readonly status: number;
  /** JSON, unless it is empty or the headers name another type. */
  readonly body: string;
  readonly headers?: Readonly<Record<string, string>> | undefined;
}

export const jsonAnswer = (status: number, body: Value): Answer => ({ status, body: writeJson(body) });

/** Thrown to end a request with `{"detail": message}`. */
export class Refusal extends Failure {
  readonly answer: Answer;

  constructor(status: number, detail: string, headers?: Answer["headers"]) {
    super(detail);
    this.answer = { ...jsonAnswer(status, { detail }), headers };
  }
}

export function requireMethod(method: string, allowed: readonly string[]): void {
  if (!allowed.includes(method)) throw new Refusal(405, "Method Not Allowed", { allow: allowed.join(", ") });
}
