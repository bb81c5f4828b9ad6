import { type ActionParameter, type Arguments, type Finding, pureAction } from "../../model/action.ts";
import type { Schedule } from "../../model/schedule.ts";
import { t } from "../../model/type.ts";
import { parseClassicCron, readZone } from "../../parser/cron.ts";
import { readCron } from "../../parser/schedule.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { listNames } from "../../source/wording.ts";
import { parseDateTime, unitOf, UNITS, utcText } from "../../stdlib/keyless/time.ts";
import { parsePhrase, parseTimeOfDay, recurring } from "../../stdlib/keyless/timings.ts";
import { NUMBER_OR_TEXT, wholeNumberOf } from "../../stdlib/keyless/types.ts";
import type { Value } from "../../value/value.ts";
import type { TriggerSite, TriggerType } from "./trigger-type.ts";

/** Each form's own key, and the others that go with it. */
const FORMS = new Map([
  ["schedule", []],
  ["interval", ["value", "startDate", "timeOfDay"]],
  ["scheduleAt", []],
  ["expression", ["timeOfDay"]],
]);
const COMMON = ["timezone", "catchUp"];

const testedBy = (parse: (text: string) => unknown, help: string): ActionParameter<string> => ({
  type: t.str,
  default: null,
  help,
  refine(text: string): string {
    parse(text);
    return text;
  },
});

const formOf = (given: Arguments): string | undefined => Object.keys(given).find((key) => FORMS.has(key));

export const timePayload = (instant: number): Value => ({ scheduled_at: utcText(instant) });

export const TIME_TRIGGER: TriggerType = {
  settings: pureAction({
    name: "time",
    help: "Starts a run at set times.",
    params: {
      schedule: { type: t.str, default: null, help: "A cron expression of five fields." },
      interval: testedBy((text) => unitOf(text, UNITS), "`secs`, `mins`, `hour`, `day`, `week` or `month`."),
      value: {
        type: NUMBER_OR_TEXT,
        default: 1,
        help: "How many intervals lie between runs.",
        refine: (value: Value) => wholeNumberOf("value", value, 1, 1e9),
      },
      startDate: testedBy(parseDateTime, "The time that intervals count from."),
      timeOfDay: testedBy(parseTimeOfDay, "`HH:MM` or `HH:MM:SS`."),
      scheduleAt: testedBy(parseDateTime, "The one time at which it fires."),
      expression: { type: t.str, default: null, help: "Words such as `every weekday at 09:00`." },
      timezone: { ...testedBy(readZone, "An IANA name."), default: "UTC" },
      catchUp: { type: t.bool, default: false, help: "Whether the latest slot that was missed is run late." },
    },
    review(given): Finding[] {
      const form = formOf(given);
      if (!form)
        return [{ code: "missing-argument", message: `a time trigger needs ${listNames(FORMS.keys(), "or")}` }];
      const allowed = [form, ...(FORMS.get(form) ?? []), ...COMMON];
      const keys = Object.keys(given);
      return keys
        .filter((key) => !allowed.includes(key))
        .map((key) => ({
          code: "conflict",
          argument: keys.indexOf(key) > keys.indexOf(form) ? key : form,
          message: `\`${key}\` cannot go together with \`${form}\``,
        }));
    },
    run: () => null,
  }),
  build(given, site) {
    const { span, diagnostics, placeOf } = site;
    const form = formOf(given);
    if (!form) return undefined;
    const schedule = tryOrFailure(() => scheduleOf(form, given, site));
    if (schedule instanceof Failure)
      return void diagnostics.report("bad-schedule", placeOf(form), schedule.message, schedule);
    const name = form === "interval" ? `every ${given["value"] ?? 1} ${given[form]}` : String(given[form]);
    const payload = { span, at: timePayload };
    return (
      schedule && {
        kind: "schedule",
        span,
        name,
        schedule,
        payload,
        catchesUp: given["catchUp"] === true,
        online: true,
      }
    );
  },
};

function scheduleOf(form: string, given: Arguments, { diagnostics, placeOf }: TriggerSite): Schedule | undefined {
  const optional = (key: string): string | undefined => given[key]?.toString();
  const [text, span, zone] = [String(given[form]), placeOf(form), readZone(optional("timezone") ?? "UTC")];
  const clock = optional("timeOfDay");
  const timeOfDay = clock === undefined ? undefined : parseTimeOfDay(clock);
  if (form === "expression") return { timing: parsePhrase(text, timeOfDay ?? 0, zone) };
  if (form === "interval") {
    const count = Number(given["value"] ?? 1);
    return recurring({ unit: unitOf(text, UNITS), count, startDate: optional("startDate"), timeOfDay, zone });
  }
  if (form === "schedule") {
    const timing = readCron({ text, span }, diagnostics, (cron) => parseClassicCron(cron, zone));
    return timing && { timing };
  }
  const at = Math.floor(parseDateTime(text, zone) / 1000) * 1000;
  if (at < Date.now()) diagnostics.report("surprising-schedule", span, "this time is in the past, so it will not fire");
  return { timing: { kind: "once", at } };
}
