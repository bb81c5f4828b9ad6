import type { ActionDefinition } from "../../model/action.ts";
import { type Catalog, catalogOf } from "../../model/catalog.ts";
import { HTTP_ACTIONS } from "./actions/http.ts";
import { MAIL_ACTIONS } from "./actions/mail.ts";
import { SCOPE_ACTIONS } from "./actions/scopes.ts";
import { runPython } from "./actions/script.ts";
import { SUBFLOW_ACTION } from "./actions/subflow.ts";
import { TRANSFORM_ACTIONS } from "./actions/transform.ts";
import { HOSTED_ACTIONS, unavailableAction } from "./actions/unavailable.ts";

export const BUILT_IN_ACTIONS = catalogOf<ActionDefinition>([
  ...TRANSFORM_ACTIONS,
  ...SCOPE_ACTIONS,
  SUBFLOW_ACTION,
  runPython,
  ...HTTP_ACTIONS,
  ...MAIL_ACTIONS,
]);

export const ACTIONS: Catalog<ActionDefinition> = {
  get: (name) => BUILT_IN_ACTIONS.get(name) ?? unavailableAction(name),
  keys: () => [...BUILT_IN_ACTIONS.keys(), ...HOSTED_ACTIONS],
};
