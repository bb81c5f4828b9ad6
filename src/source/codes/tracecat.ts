import { allowableError, error, warning } from "./definition.ts";

export const TRACECAT_CODES = {
  "bad-ref": error("A `ref` is not a slug."),
  "bad-edge": error("An entry of `depends_on` has a suffix other than `.success` or `.error`."),
  "not-an-expression": error("A key that takes exactly one `${{ }}` holds something else."),
  "unknown-field": error("An action's entry has no such field."),
  "unknown-root": error("An expression reads a root that does not exist here."),
  "not-upstream": allowableError("An action reads another that is not among its ancestors."),
  "unavailable-action": allowableError("The action needs a Tracecat server, or an integration that is not loaded."),
  "impossible-join": warning("An action waits for both the success and the failure of another."),
};
