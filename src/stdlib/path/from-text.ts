import { parsePath } from "../../parser/path/grammar.ts";
import { cachedByText } from "../../source/cache.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { compilePath } from "./select.ts";

/** A JSONPath given as text. Throws a `Failure` with no span, as the text has no place of its own in a file. */
export const pathOf = cachedByText((text) => {
  const path = tryOrFailure(() => parsePath(text));
  if (path instanceof Failure) throw new Failure(`\`${text}\` is not a JSONPath: ${path.message}`, { hint: path.hint });
  return path;
});

export const finderOf = cachedByText((text) => compilePath(pathOf(text)));
