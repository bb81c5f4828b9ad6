import { type ActionDefinition, compositeAction, pureAction, type Steering } from "../../model/action.ts";
import { andThen, type Awaitable } from "../../model/awaitable.ts";
import { plainValue } from "../../model/plain-words.ts";
import { t } from "../../model/type.ts";
import { readZone } from "../../parser/cron.ts";
import { Failure } from "../../source/errors.ts";
import { compare, type Exact } from "../../value/decimal.ts";
import type { Value } from "../../value/value.ts";
import { addTime, FIXED_UNITS, parseDateTime, unitOf, utcText } from "./time.ts";
import { NUMBER_OR_TEXT, numberOf } from "./types.ts";

function waitTill(end: number, now: number, steering: Steering): Awaitable<Value> {
  const outputs = { until: utcText(end), waited: end > now };
  return outputs.waited ? andThen(steering.wait(end - now), () => outputs) : outputs;
}

function countOf(value: Value): Exact {
  const amount = numberOf("value", value);
  if (compare(amount, 0) >= 0) return amount;
  throw new Failure(`\`value\` must be at least 0, not ${plainValue(value)}`);
}

const waitFor = compositeAction({
  name: "waitFor",
  help: "Waits for a length of time.",
  params: {
    interval: {
      type: t.str,
      help: "`second`, `minute`, `hour`, `day` or `week`.",
      refine: (text: string) => unitOf(text, FIXED_UNITS),
    },
    value: { type: NUMBER_OR_TEXT, default: 1, help: "How many; it may be a fraction.", refine: countOf },
  },
  headline: ["value", "interval"],
  run({ interval, value }, steering) {
    const now = steering.now();
    return waitTill(addTime(now, countOf(value), unitOf(interval, FIXED_UNITS)), now, steering);
  },
});

const isTooFar = (end: number, now: number): boolean => end > addTime(now, 1, "month");

const waitUntil = compositeAction({
  name: "waitUntil",
  help: "Waits until a time that is at most one month off. A past time does not wait.",
  params: {
    dateTime: {
      type: t.str,
      help: "ISO 8601; without an offset it is in `timezone`.",
      refine(text: string) {
        parseDateTime(text);
        return text;
      },
    },
    timezone: { type: t.str, default: "UTC", help: "An IANA name.", refine: readZone },
  },
  headline: ["dateTime"],
  review({ dateTime, timezone = "UTC" }) {
    if (typeof dateTime !== "string" || typeof timezone !== "string") return [];
    if (!isTooFar(parseDateTime(dateTime, timezone), Date.now())) return [];
    return [
      {
        code: "will-fail",
        argument: "dateTime",
        message: "this is more than one month from now, which is too long to wait",
      },
    ];
  },
  run({ dateTime, timezone }, steering) {
    const [end, now] = [parseDateTime(dateTime, timezone), steering.now()];
    if (!isTooFar(end, now)) return waitTill(end, now, steering);
    throw new Failure(`${utcText(end)} is more than one month from now, which is too long to wait`, {
      hint: "a time trigger with `scheduleAt` has no such limit",
    });
  },
});

const condition = pureAction({
  name: "condition",
  help: "Records whether its guard holds.",
  params: { result: { type: t.bool, help: "The guard's verdict." } },
  takesUnknowns: true,
  run: ({ result }) => ({ result }),
});

/** What the steps of type `wait` and `condition` do. `action` cannot name these. */
export const STEP_TYPES: readonly ActionDefinition[] = [waitFor, waitUntil, condition];
