import { allowableError, error, warning } from "./definition.ts";

export const TRACECAT_CODES = {
  "bad-ref": error("A `ref` is not a slug."),
  "bad-edge": error("An entry of `depends_on` has a suffix other than `.success` or `.error`."),
  "not-an-expression": error("A key that takes exactly one `${{ }}` holds something else."),
  "unknown-field": error("An action's entry has no such field."),
  "unknown-root": error("An expression reads a root that does not exist here."),
  "not-upstream": allowableError("An action reads another that is not among its ancestors."),
  "unavailable-action": allowableError("The action needs a Tracecat server, or an integration that is not loaded."),
  "bad-scope": error("An action's dependencies lie in different scopes, or in one that it cannot close."),
  "open-loop": error("A loop has no end, or an action in it does not lead to its end."),
  "out-of-scope": error("An expression reads into a scatter from outside, or a loop's condition reads past its loop."),
  "loop-leak": warning("An expression reads an action inside a loop from outside it."),
  "dead-edge": warning("An error edge is never followed."),
  "unknown-workflow": warning("A subflow or error handler is not found, or two files match its name."),
  "impossible-join": warning("An action waits for both the success and the failure of another."),
};
