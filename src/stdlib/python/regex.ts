import vm from "node:vm";
import { cachedByText } from "../../source/cache.ts";
import { codeOf, Failure, messageOf } from "../../source/errors.ts";
import { quoteWhole } from "../../source/wording.ts";
import { checkTextLength } from "../../value/size.ts";
import { CONTROL_ESCAPES } from "./regex-characters.ts";
import { groupName, translateRegex } from "./regex-syntax.ts";

const TIME_LIMIT = 1000;
/** Below this many steps in the worst case, a match needs no watchdog. */
const HARMLESS_STEPS = 1e8;
const LONGEST_SHOWN = 200;

/** A group that took no part is undefined. */
type Match = readonly [whole: string, ...groups: (string | undefined)[]];

/** A Python regular expression whose time on one text is bounded. */
class Regex {
  readonly #pattern: string;
  readonly #anywhere: RegExp;
  readonly #groups: readonly (string | undefined)[];
  #atStart: RegExp | undefined;
  readonly #repeats: number;
  readonly #choices: number;

  constructor(pattern: string) {
    this.#pattern = pattern;
    try {
      const { source, ignoreCase, groups } = translateRegex(pattern);
      this.#groups = groups;
      this.#anywhere = new RegExp(source, ignoreCase ? "giv" : "gv");
      const bare = source.replaceAll(/\\[up]\{[^}]*\}|\(\?/g, "");
      // A repeated group can backtrack exponentially; a repeated character only adds a power.
      this.#repeats = /\)[*+{]/.test(bare) ? Infinity : (bare.match(/[*+{]/g)?.length ?? 0);
      this.#choices = 2 ** (bare.match(/[|?]/g)?.length ?? 0);
    } catch (error) {
      throw invalid(pattern, error);
    }
  }

  /** The first match anywhere: the whole of it, then each group. */
  search(text: string): Match | null {
    this.#anywhere.lastIndex = 0;
    const match = this.#bounded(text, () => this.#anywhere.exec(text));
    return match && this.#partsOf(match);
  }

  /** Python's `re.match`. */
  matchesAtStart(text: string): boolean {
    const atStart = (this.#atStart ??= new RegExp(this.#anywhere, this.#anywhere.flags.replace("g", "y")));
    atStart.lastIndex = 0;
    return this.#bounded(text, () => atStart.test(text));
  }

  /** Python's `re.sub`: the replacement may hold `\1` and `\g<name>`. */
  replaceAll(text: string, replacement: string): string {
    this.#anywhere.lastIndex = 0;
    return this.#bounded(text, () => {
      let [changed, at] = ["", 0];
      for (const match of text.matchAll(this.#anywhere)) {
        changed += text.slice(at, match.index) + expand(replacement, this.#partsOf(match), this.#groups);
        at = match.index + match[0].length;
        checkTextLength(changed.length);
      }
      return changed + text.slice(at);
    });
  }

  #partsOf(match: RegExpExecArray): Match {
    return [match[0], ...this.#groups.map((_, index) => match.groups?.[groupName(index + 1)])];
  }

  #bounded<T>(text: string, match: () => T): T {
    const isHarmless = (text.length + 2) ** (this.#repeats + 1) * this.#choices < HARMLESS_STEPS;
    try {
      return isHarmless ? match() : withWatchdog(match);
    } catch (error) {
      // The engine finds that a pattern is too large only at its first use.
      if (error instanceof SyntaxError) throw invalid(this.#pattern, error);
      if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT" && !(error instanceof RangeError)) throw error;
      throw new Failure(
        `the regular expression ${quoteWhole(this.#pattern, LONGEST_SHOWN)} was stopped at the limit of 1 second`,
        {
          hint: "avoid a repeat inside a repeat, such as `(a+)+`",
        },
      );
    }
  }
}

function invalid(pattern: string, error: unknown): Failure {
  const reason = error instanceof Failure ? error.message : messageOf(error).replace(/^.*: /s, "").toLowerCase();
  return new Failure(`the regular expression ${quoteWhole(pattern, LONGEST_SHOWN)} is not valid: ${reason}`);
}

function expand(replacement: string, match: Match, names: readonly (string | undefined)[]): string {
  if (!replacement.includes("\\")) return replacement;
  return replacement.replaceAll(
    /\\(?:g<(\w+)>|([1-9]\d?)|([abfnrtv\\]))/g,
    (_, name?: string, number?: string, letter?: string) => {
      if (letter) return String.fromCharCode(CONTROL_ESCAPES[letter] ?? letter.charCodeAt(0));
      const group = name ?? number ?? "";
      const index = /^\d+$/.test(group) ? Number(group) : names.indexOf(group) + 1 || Infinity;
      if (index < match.length) return match[index] ?? "";
      throw new Failure(`the replacement names the group \`${group}\`, which the regular expression lacks`);
    },
  );
}

let watchdog: { context: vm.Context; script: vm.Script } | undefined;

/** A script's time-out is the only way to interrupt a match. The script is this fixed call, never users' text. */
function withWatchdog<T>(work: () => T): T {
  watchdog ??= { context: vm.createContext(), script: new vm.Script("work()") };
  watchdog.context["work"] = work;
  return watchdog.script.runInContext(watchdog.context, { timeout: TIME_LIMIT }) as T;
}

/** Throws a `Failure` for a bad pattern. */
export const regexOf = cachedByText((pattern) => new Regex(pattern));
