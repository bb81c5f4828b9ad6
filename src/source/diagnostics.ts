import { type Code, CODES, type Severity } from "./codes.ts";
import { Failure, tryOrFailure } from "./errors.ts";
import type { Span } from "./source.ts";
import type { Advice } from "./suggest.ts";

export interface Diagnostic extends Advice {
  readonly code: Code;
  readonly severity: Severity;
  readonly span: Span;
  readonly message: string;
}

/** A search goes through all the names in a file, so thousands of them in a generated one would take minutes. */
const MAX_SEARCHES = 200;

/** Collects faults, so that one does not hide the next. */
export class Diagnostics {
  /** Where the parsers saw comments, some of which may allow a code. */
  readonly comments: Span[] = [];
  readonly #found = new Map<string, Diagnostic>();
  #searches = 0;

  report(code: Code, span: Span, message: string, advice: Advice = {}): void {
    // An alias repeats its anchor's faults, and each `use` those of its fragment.
    const key = `${span.source.path}\0${span.start}\0${code}\0${message}`;
    const { hint, replacement } = advice;
    this.#found.set(key, { code, severity: CODES[code].severity, span, message, hint, replacement });
  }

  /** What a search among the file's own names finds. A file gets only so many. */
  advise(search: () => Advice): Advice {
    return this.#searches++ < MAX_SEARCHES ? search() : {};
  }

  /** At the failure's own place if it has one, else at `span`. */
  reportFailure(code: Code, span: Span, failure: Failure): undefined {
    this.report(code, failure.span ?? span, failure.message, failure);
  }

  /** What `read` gives; undefined when it throws a `Failure`, which is reported. */
  attempt<T>(code: Code, span: Span, read: () => T): T | undefined {
    const result = tryOrFailure(read);
    return result instanceof Failure ? this.reportFailure(code, span, result) : result;
  }

  /** In order of place, with files in the order that their first fault was found. */
  list(): Diagnostic[] {
    const byFile = Map.groupBy(this.#found.values(), ({ span }) => span.source.path);
    return [...byFile.values()].flatMap((found) => found.sort((a, b) => a.span.start - b.span.start));
  }
}

export const isError = (diagnostic: Diagnostic): boolean => diagnostic.severity === "error";
