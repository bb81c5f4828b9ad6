import { allowableError, warning } from "./definition.ts";

export const TYPE_CODES = {
  "type-error": allowableError("An operator, function or argument fails for every type that it can be given."),
  "missing-field": allowableError("An expression reads a key that an object of known keys lacks."),
  "always-null": warning("A path can never find anything, so it is always null."),
};
