import type { ActionDefinition } from "../../model/action.ts";
import { catalogOf } from "../../model/catalog.ts";
import type { Language } from "../../model/language.ts";
import { PLAIN_WORDS } from "../../model/plain-words.ts";
import { readExactJson } from "../../value/decimal.ts";
import { isDict } from "../../value/dict.ts";
import type { PluginConventions } from "../plugin/actions.ts";
import { CHAIN_ACTIONS } from "./chain/actions.ts";
import { CHAIN_FUNCTIONS } from "./chain/functions.ts";
import { spellingsOfKey } from "./chain/keys.ts";
import { redemptionOf } from "./chain/redemption.ts";
import { resourceKind } from "./chain/resource.ts";
import { viewResource } from "./chain/views.ts";
import { NUMBER_FUNCTIONS } from "./functions/numbers.ts";
import { TEXT_FUNCTIONS } from "./functions/text.ts";
import { TIME_FUNCTIONS } from "./functions/time.ts";
import { httpCall } from "./http-call.ts";
import { OPERATORS } from "./operators.ts";
import { rpcCall } from "./rpc-call.ts";
import { entryOf, STEP_OPERATORS } from "./step-keys.ts";
import { STEP_TYPES } from "./step-types.ts";
import { NUMBER } from "./types.ts";
import { isTruthy, toText } from "./values.ts";

const ACTIONS = catalogOf<ActionDefinition>([...CHAIN_ACTIONS, httpCall, rpcCall]);
const OTHER_STEPS = catalogOf(STEP_TYPES);

export const KEYLESS: Language = {
  name: "keyless",
  operators: catalogOf([...OPERATORS, ...STEP_OPERATORS]),
  functions: catalogOf([...NUMBER_FUNCTIONS, ...TEXT_FUNCTIONS, ...TIME_FUNCTIONS, ...CHAIN_FUNCTIONS]),
  actions: { get: (name) => ACTIONS.get(name) ?? OTHER_STEPS.get(name), keys: () => ACTIONS.keys() },
  prints: "result",
  typeWords: PLAIN_WORDS,
  isTruthy,
  toText,
  readJson: readExactJson,
  convertArgument: () => undefined,
  acceptPayload: (payload) => (payload === undefined ? {} : payload),
  entryOf,
  declaresVariables: true,
  resourceKind,
  viewResource,
  spellingsOfKey,
  followUpOf: redemptionOf,
};

export const PLUGIN_CONVENTIONS: PluginConventions = {
  number: NUMBER,
  readJson: readExactJson,
  resultOf: (value) => (value === undefined ? {} : isDict(value) ? value : { result: value }),
};
