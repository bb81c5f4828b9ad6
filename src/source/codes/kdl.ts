import { error, warning } from "./definition.ts";

export const KDL_CODES = {
  "bad-document": error("The file's top level is neither one `workflow` nor the legacy layout."),
  "misplaced-node": error("A node stands where it cannot."),
  "unknown-trigger": error("A `trigger` block holds a node that is no trigger."),
  "unknown-import": error("`use` names no entry of `imports`."),
  "unreadable-import": error("An imported fragment cannot be read."),
  "unsafe-command": error("A value that arrives at run time would be run as code."),
  "second-shell": warning("A run-time value is handed to a program that reads it as code."),
  "unused-import": warning("An import is never used."),
  "unknown-key-name": warning("A chord names a key that wflow does not know."),
};
