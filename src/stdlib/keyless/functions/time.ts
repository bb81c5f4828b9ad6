import { defineFunction, type FunctionDefinition, param } from "../../../model/function.ts";
import { t } from "../../../model/type.ts";
import { addTime, parseDateTime, unitOf, UNITS, utcText } from "../time.ts";
import { NUMBER_OR_TEXT, numberOf } from "../types.ts";

export const TIME_FUNCTIONS: readonly FunctionDefinition[] = [
  defineFunction({
    name: "now",
    help: "The present time, in UTC.",
    params: [],
    returns: t.str,
    volatile: true,
    run: () => utcText(Date.now()),
  }),
  defineFunction({
    name: "addTime",
    help: "A time, so many seconds, minutes, hours, days, weeks or months later, in UTC.",
    params: [param("time", t.str), param("n", NUMBER_OR_TEXT), param("unit", t.str)],
    returns: t.str,
    run: (time, n, unit) => utcText(addTime(parseDateTime(time), numberOf("n", n), unitOf(unit, UNITS))),
  }),
];
