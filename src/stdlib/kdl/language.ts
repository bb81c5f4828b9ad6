import type { ActionDefinition } from "../../model/action.ts";
import { catalogOf } from "../../model/catalog.ts";
import type { Language } from "../../model/language.ts";
import { PLAIN_WORDS } from "../../model/plain-words.ts";
import { readJson } from "../../value/json-read.ts";
import { writeJson } from "../../value/json-write.ts";
import { CONDITIONS } from "./conditions.ts";
import { DESKTOP_STEPS } from "./desktop.ts";
import { shell } from "./shell.ts";
import { duration, wait } from "./wait.ts";

export const KDL: Language = {
  name: "kdl",
  operators: catalogOf([duration]),
  functions: new Map(),
  actions: catalogOf<ActionDefinition>([shell, wait, ...DESKTOP_STEPS, ...CONDITIONS]),
  prints: "output",
  typeWords: PLAIN_WORDS,
  isTruthy: (value) => value === true,
  toText: (value) => (typeof value === "string" ? value : writeJson(value)),
  readJson,
  convertArgument: () => undefined,
  acceptPayload: (payload) => (payload === undefined ? {} : payload),
};
