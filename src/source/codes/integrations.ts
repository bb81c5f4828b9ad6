import { error, warning } from "./definition.ts";

export const INTEGRATION_CODES = {
  "duplicate-action": error("Two integrations define one action, or one defines a built-in action."),
  "bad-integration": error("An integration cannot be read, or registers a function wrongly."),
  "not-in-template": error("A template has a key, or calls an action, that only a workflow can."),
  "unknown-input": error("A template reads an input that its `expects` does not declare."),
  "bad-plugin": error("A plugin is missing or altered, fails to load, or exports the wrong shape."),
  "unchecked-plugin": warning("A plugin was not imported and has no fresh manifest, so its steps are not checked."),
  "deprecated-action": warning("The action's author advises against using it."),
};
