import { error, warning } from "./definition.ts";

export const KEYLESS_CODES = {
  "bad-key": error("A key means nothing here."),
  "misspelt-key": warning("A key is misspelt, and is read as the right one."),
  "bad-name": error("The name of a step, block, path, variable or resource holds a character that it may not."),
  "unknown-resource": error("No resource has this name."),
  "not-earlier": error("An expression reads a step that has not run by then."),
  "written-key": warning("A private key or mnemonic is written in the file."),
  "unknown-plugin": error("`using` names a plugin that `plugins` does not list."),
  "duplicate-plugin": warning("Two entries of `plugins` have one name, so the second is ignored."),
};
