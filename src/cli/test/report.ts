import { placeOf } from "../../source/source.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { plural, shorten } from "../../source/wording.ts";
import type { Difference } from "../../testing/compare.ts";
import type { Goal, FileCoverage } from "../../testing/coverage.ts";
import type { Miss } from "../../testing/judge.ts";
import type { CaseResult } from "../../testing/run-case.ts";
import type { Value } from "../../value/value.ts";
import { showValue } from "../print/call.ts";
import { placedErrorText } from "../print/failure.ts";
import type { Palette } from "../print/palette.ts";
import { indented } from "../print/table.ts";

const MOST_DIFFERENCES = 20;
const LONGEST_VALUE = 400;
/** How much of what two long values share is shown before they part. */
const LEAD = 40;

export function describeCase({ test, misses }: CaseResult, palette: Palette): string {
  const verdict = misses.length === 0 ? palette.green("ok  ") : palette.red.bold("FAIL");
  const details = misses.flatMap((miss) => describeMiss(miss, palette));
  return indented([`${verdict} ${printableLine(test.name.text)}`, ...indented(details)]).join("\n");
}

export function describeMiss({ span, message, hint, differences = [], errors = [] }: Miss, palette: Palette): string[] {
  const surplus = differences.length - MOST_DIFFERENCES;
  return [
    `${palette.bold(`${printableLine(placeOf(span))}:`)} ${printableLine(message)}`,
    ...indented([
      ...differences.slice(0, MOST_DIFFERENCES).flatMap((each) => describeDifference(each, message, palette)),
      ...(surplus > 0 ? [`and ${surplus} more`] : []),
      ...errors.map((error) => printableLine(placedErrorText(error))),
      ...(hint ? [printableLine(hint)] : []),
    ]),
  ];
}

function describeDifference({ path, expected, actual }: Difference, message: string, palette: Palette): string[] {
  const show = (value: Value | undefined): string => (value === undefined ? "nothing" : showValue(value));
  const [wanted, found] = [show(expected), show(actual)];
  let shared = 0;
  while (shared < wanted.length && wanted[shared] === found[shared]) shared++;
  const from = Math.max(wanted.length, found.length) > LONGEST_VALUE ? Math.max(shared - LEAD, 0) : 0;
  const cut = (text: string): string =>
    printableLine((from > 0 ? "…" : "") + shorten(text.slice(from).toWellFormed(), LONGEST_VALUE));
  return [
    ...(message.startsWith(`\`${path}\``) ? [] : [`at ${printableLine(path)}`]),
    palette.green(`- expected ${cut(wanted)}`),
    palette.red(`+ actual   ${cut(found)}`),
  ];
}

export function describeCoverage({ path, goals }: FileCoverage, palette: Palette): string {
  const share = (some: readonly Goal[], noun: string): string =>
    `${some.filter(({ isReached }) => isReached).length} of ${plural(some.length, noun)}`;
  const { steps = [], sides = [] } = Object.groupBy(goals, ({ side }) => (side === undefined ? "steps" : "sides"));
  const shares = share(steps, "step") + (sides.length > 0 ? `, ${share(sides, "side")} of conditions` : "");
  const missed = goals
    .filter(({ isReached }) => !isReached)
    .map(({ ref, span, side }) => {
      const what = side === undefined ? `\`${ref}\` is never reached` : `the condition of \`${ref}\` is never ${side}`;
      return printableLine(`${placeOf(span)}: ${what}`);
    });
  return [`${palette.bold(`coverage of ${printableLine(path)}:`)} ${shares}`, ...indented(missed)].join("\n");
}

export function describeTally(passed: number, failed: number, palette: Palette): string {
  const paint = failed > 0 ? palette.red : passed > 0 ? palette.green : palette.yellow;
  return paint.bold(`${passed} passed, ${failed} failed`);
}
