import type { LoadOptions } from "../../loader/dialect.ts";
import type { Language, Program } from "../../model/language.ts";
import type { CallStep } from "../../model/step.ts";
import type { Term } from "../terms.ts";
import type { Parsed, YamlPlace } from "./syntax.ts";

/** A file that parses, and a cursor in it. `options` reads the mended text. */
export interface Scene extends Parsed {
  readonly place: YamlPlace;
  readonly offset: number;
  readonly options: LoadOptions;
}

/** The names that one kind of file can use at a cursor. */
export interface Vocabulary {
  readonly language?: Language;
  readonly program?: Program | undefined;
  readonly steps: readonly Term[];
  /** The plugins that the file lists, each with the names of its actions. */
  readonly plugins?: ReadonlyMap<string, readonly string[]>;
  /** What an expression may start with. */
  readonly roots?: readonly Term[];
  /** What may stand in text outside `${{ }}`: `$NAME`. */
  readonly shorthands?: readonly Term[];
}

export const stepTerm = ({ ref, action, span }: CallStep): Term => ({
  name: ref,
  kind: "step",
  signature: `${ref}: ${action.text}`,
  definition: span,
});
