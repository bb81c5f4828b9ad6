import vm from "node:vm";
import { codeOf, Failure, messageOf } from "../../source/errors.ts";
import { translateRegex } from "./regex-syntax.ts";

const TIME_LIMIT = 1000;
/** Below this many steps in the worst case, a match needs no watchdog. */
const HARMLESS_STEPS = 1e8;
const MAX_CACHED = 500;

/** A Python regular expression whose time on one text is bounded. */
export class Regex {
  readonly #pattern: string;
  readonly #anywhere: RegExp;
  readonly #repeats: number;
  readonly #choices: number;

  constructor(pattern: string) {
    this.#pattern = pattern;
    try {
      const { source, ignoreCase } = translateRegex(pattern);
      this.#anywhere = new RegExp(source, ignoreCase ? "giv" : "gv");
      const bare = source.replaceAll(/\\[up]\{[^}]*\}|\(\?/g, "");
      // A repeated group can backtrack exponentially; a repeated character only adds a power.
      this.#repeats = /\)[*+{]/.test(bare) ? Infinity : (bare.match(/[*+{]/g)?.length ?? 0);
      this.#choices = 2 ** (bare.match(/[|?]/g)?.length ?? 0);
    } catch (error) {
      throw new Failure(
        `the regular expression \`${pattern}\` is not valid: ${messageOf(error).replace(/^.*: /s, "")}`,
      );
    }
  }

  /** The first match anywhere. */
  search(text: string): RegExpExecArray | null {
    this.#anywhere.lastIndex = 0;
    return this.#bounded(text, () => this.#anywhere.exec(text));
  }

  /** Python's `re.sub`: the replacement may hold `\1` and `\g<name>`. */
  replaceAll(text: string, replacement: string): string {
    const native = replacement
      .replaceAll("$", "$$$$")
      .replaceAll(/\\(?:g<(\w+)>|(\d\d?)|([nt\\]))/g, (_, name?: string, number?: string, letter?: string) => {
        if (letter) return letter === "n" ? "\n" : letter === "t" ? "\t" : letter;
        const group = name ?? number ?? "";
        return group === "0" ? "$&" : /^\d+$/.test(group) ? `$${group.padStart(2, "0")}` : `$<${group}>`;
      });
    return this.#bounded(text, () => text.replace(this.#anywhere, native));
  }

  #bounded<T>(text: string, match: () => T): T {
    if ((text.length + 2) ** (this.#repeats + 1) * this.#choices < HARMLESS_STEPS) return match();
    try {
      return withWatchdog(match);
    } catch (error) {
      if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT" && !(error instanceof RangeError)) throw error;
      throw new Failure(`the regular expression \`${this.#pattern}\` was stopped at the limit of 1 second`, {
        hint: "avoid a repeat inside a repeat, such as `(a+)+`",
      });
    }
  }
}

let watchdog: { context: vm.Context; script: vm.Script } | undefined;

/** A script's time-out is the only way to interrupt a match. The script is this fixed call, never users' text. */
function withWatchdog<T>(work: () => T): T {
  watchdog ??= { context: vm.createContext(), script: new vm.Script("work()") };
  watchdog.context["work"] = work;
  return watchdog.script.runInContext(watchdog.context, { timeout: TIME_LIMIT }) as T;
}

const cache = new Map<string, Regex>();

/** Throws a `Failure` for a bad pattern. */
export function regexOf(pattern: string): Regex {
  let regex = cache.get(pattern);
  if (!regex) {
    if (cache.size >= MAX_CACHED) cache.clear();
    cache.set(pattern, (regex = new Regex(pattern)));
  }
  return regex;
}
