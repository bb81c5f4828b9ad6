import { Diagnostics } from "../source/diagnostics.ts";
import { Source, textOf } from "../source/source.ts";

/** How one format's half-typed text is made to parse. */
export interface Mender<Tree> {
  parse(source: Source, diagnostics: Diagnostics): Tree | undefined;
  /** Ways to finish the cursor's line, given what stands on either side of the cursor. Each gives the new `after`. */
  finish(before: string, after: string): string[];
  /** What would close the quotes and brackets that a line leaves open. */
  closersOf(line: string): string;
  /** What must follow the whole text. */
  endingOf?(text: string): string;
}

export interface Mended<Tree> {
  /** All before the cursor keeps its offset, and all on other lines its line and column. */
  readonly source: Source;
  readonly tree: Tree;
}

interface Attempt<Tree> {
  readonly text: string;
  readonly mended: Mended<Tree> | undefined;
  /** The line of the first fault. */
  readonly reach: number;
}

const MOST_BLANKED = 4;
const WORD_START = /^[\w-]/;

/**
 * A text near to the buffer's that the real parser takes, so that the real model can be asked about it. The cursor's
 * line is finished, with a stand-in where nothing is typed yet, and faulty lines elsewhere are blanked.
 */
export function mend<Tree>(source: Source, offset: number, mender: Mender<Tree>): Mended<Tree> | undefined {
  const cursorLine = source.lineAt(offset);
  const { start, end } = source.lineSpan(cursorLine);
  const [before, after] = [source.text.slice(start, offset), source.text.slice(offset, end)];
  const standIn = /\w$/.test(before) || WORD_START.test(after) ? "" : "x";

  function attempt(text: string): Attempt<Tree> {
    const diagnostics = new Diagnostics();
    const whole = new Source(source.path, text + (mender.endingOf?.(text) ?? ""));
    const tree = mender.parse(whole, diagnostics);
    if (tree !== undefined) return { text, mended: { source: whole, tree }, reach: Infinity };
    return { text, mended: undefined, reach: whole.lineAt(diagnostics.list()[0]?.span.start ?? 0) };
  }

  /** A fault often shows only below the line that has it. */
  function withOneLineLess({ text, reach }: Attempt<Tree>): Attempt<Tree>[] {
    const current = new Source(source.path, text);
    const above = Array.from({ length: reach }, (_, index) => current.lineSpan(reach - index)).filter(
      (line) => textOf(line).trim() !== "" && line.start !== start,
    );
    const suspects = new Set([
      ...above.slice(0, 2),
      ...above.filter((line) => mender.closersOf(textOf(line))).slice(0, 1),
    ]);
    return Array.from(suspects, (line) =>
      attempt(text.slice(0, line.start) + " ".repeat(line.end - line.start) + text.slice(line.end)),
    );
  }

  let attempts: Attempt<Tree>[] = [];
  for (const rest of new Set(mender.finish(before, standIn + after))) {
    const first = attempt(source.text.slice(0, offset) + rest + source.text.slice(end));
    if (first.mended) return first.mended;
    attempts.push(first);
  }
  for (let blanked = 0; blanked < MOST_BLANKED; blanked++) {
    attempts = attempts.flatMap((each) => withOneLineLess(each).toSorted(furthestFirst).slice(0, 1));
    const found = attempts.find(({ mended }) => mended);
    if (found) return found.mended;
  }
  return undefined;
}

const furthestFirst = (a: Attempt<unknown>, b: Attempt<unknown>): number => Math.sign(b.reach - a.reach) || 0;
