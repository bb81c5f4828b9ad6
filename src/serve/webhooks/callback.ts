import type { Language } from "../../model/language.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import type { Reply } from "../../store/runs/replies.ts";
import { dictGet, isDict } from "../../value/dict.ts";
import type { Value } from "../../value/value.ts";
import { Refusal } from "../http/answer.ts";
import type { Body } from "./payload.ts";

const at = (value: Value | undefined, ...keys: string[]): Value | undefined =>
  keys.reduce((part, key) => (isDict(part) ? dictGet(part, key) : undefined), value);

/** Slack hands back the metadata of the message that was acted on, inside JSON text in a field named `payload`. */
export function readCallback(category: string, body: Body, language: Language): Reply {
  if (category !== "slack") throw new Refusal(422, "The only category of interaction is `slack`");
  const text = at(body.value, "payload");
  if (typeof text !== "string") throw new Refusal(400, "The body must be an object whose `payload` is JSON text");
  const answer = tryOrFailure(() => language.readJson(text));
  if (answer instanceof Failure) throw new Refusal(400, `\`payload\`: ${answer.message}`);
  const metadata = at(answer, "message", "metadata");
  if (!isDict(answer) || at(metadata, "event_type") !== "interaction_created") {
    throw new Refusal(400, "In `payload`, `message.metadata.event_type` must be `interaction_created`");
  }
  const field = (name: string): string => {
    const value = at(metadata, "event_payload", "interaction", name);
    if (typeof value === "string") return value;
    throw new Refusal(400, `In \`payload\`, \`message.metadata.event_payload.interaction.${name}\` must be text`);
  };
  return { id: field("interaction_id"), runId: field("execution_id"), ref: field("action_ref"), answer };
}
