import { catalogOf } from "../../model/catalog.ts";
import type { Language } from "../../model/language.ts";
import { PYTHON_WORDS } from "../../model/type-faults.ts";
import { readJson } from "../../value/json-read.ts";
import { isTruthy } from "../python/compare.ts";
import { toText } from "../python/text.ts";
import { timesAsText } from "../python/time/as-text.ts";
import { ACTIONS } from "./actions.ts";
import { describeFailure, describeRun, entryOf, errorValue } from "./context.ts";
import { convert } from "./convert.ts";
import { FUNCTIONS } from "./functions.ts";
import { OPERATORS } from "./operators.ts";
import { acceptPayload } from "./payload.ts";

export const TRACECAT: Language = {
  name: "tracecat",
  operators: catalogOf(OPERATORS),
  functions: catalogOf(FUNCTIONS),
  actions: ACTIONS,
  prints: "result",
  typeWords: PYTHON_WORDS,
  isTruthy,
  toText,
  readJson,
  convertArgument: (value, type) => convert(value, type, "argument"),
  acceptPayload,
  toResult: timesAsText,
  entryOf,
  errorValue,
  describeFailure,
  describeRun,
};
