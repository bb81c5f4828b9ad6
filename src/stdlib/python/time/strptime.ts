import { describeValue } from "../../../model/type-faults.ts";
import { Failure } from "../../../source/errors.ts";
import { SPACE_CLASS } from "../text.ts";
import { DAY_NAMES, dayReading, isoWeekReading, MONTH_NAMES, readingOf, weekdayOf } from "./calendar.ts";
import { fractionToMicroseconds } from "./iso.ts";
import { COMPOUNDS } from "./strftime.ts";
import { DateTime } from "./values.ts";
import { parseOffset } from "./zones.ts";

const shortNames = (names: readonly string[]): string => names.map((name) => name.slice(0, 3)).join("|");

/** What each directive matches. The ranges decide where digits with no separator between them part. */
const DIRECTIVES: Readonly<Record<string, string>> = {
  Y: "[0-9]{4}",
  G: "[0-9]{4}",
  y: "[0-9]{2}",
  m: "1[0-2]|0?[1-9]",
  B: MONTH_NAMES.join("|"),
  b: shortNames(MONTH_NAMES),
  V: "5[0-3]|[1-4][0-9]|0?[1-9]",
  U: "5[0-3]|[0-4]?[0-9]",
  W: "5[0-3]|[0-4]?[0-9]",
  d: "3[01]|[12][0-9]|[0 ]?[1-9]",
  j: "36[0-6]|3[0-5][0-9]|[12][0-9]{2}|0?[1-9][0-9]|0{0,2}[1-9]",
  A: DAY_NAMES.join("|"),
  a: shortNames(DAY_NAMES),
  u: "[1-7]",
  w: "[0-6]",
  H: "2[0-3]|[01]?[0-9]",
  I: "1[0-2]|0?[1-9]",
  p: "am|pm",
  M: "[0-5]?[0-9]",
  S: "6[01]|[0-5]?[0-9]",
  f: "[0-9]{1,6}",
  z: "(?-i:Z)|[+-][0-9]{2}(?:(?::[0-5][0-9]){1,2}|(?:[0-5][0-9]){1,2})",
  Z: "UTC|GMT",
};

const LONGEST_PATTERN = 1000;
const PIECE = new RegExp(`%([^]?)|(${SPACE_CLASS}+)|[^]`, "gu");

/** The text that each directive matched. */
type Found = Readonly<Record<string, string | undefined>>;

function compilePattern(pattern: string): RegExp {
  if (pattern.length > LONGEST_PATTERN) throw new Failure(`the pattern is longer than ${LONGEST_PATTERN} characters`);
  const seen = new Set<string>();
  const translate = (text: string): string =>
    text.replaceAll(PIECE, (piece, name?: string, space?: string) => {
      if (space) return `${SPACE_CLASS}+`;
      if (name === undefined || name === "%") return RegExp.escape(name ?? piece);
      const compound = COMPOUNDS[name];
      if (compound) return translate(compound.replace("%e", "%d"));
      if (!DIRECTIVES[name]) throw new Failure(`\`${piece}\` is not a directive that can be parsed`);
      if (seen.size === seen.add(name).size) throw new Failure(`the pattern has \`${piece}\` twice`);
      return `(?<${name}>${DIRECTIVES[name]})`;
    });
  return new RegExp(`^${translate(pattern)}`, "iu");
}

/** Python's `datetime.strptime`. */
export function strptime(text: string, pattern: string): DateTime {
  const match = compilePattern(pattern).exec(text);
  if (match?.[0] !== text) throw new Failure(`${describeValue(text)} does not match the pattern \`${pattern}\``);
  const found: Found = match.groups ?? {};
  const { H, I, p = "", M = 0, S = 0, f = "", z } = found;
  const hour = I === undefined ? Number(H ?? 0) : (Number(I) % 12) + (p.toLowerCase() === "pm" ? 12 : 0);
  const clock = readingOf({ hour, minute: Number(M), second: Number(S), microsecond: fractionToMicroseconds(f) });
  const midnight = dayIn(found);
  const zone = z === undefined ? undefined : parseOffset(z);
  if (clock === undefined || midnight === undefined || (z && !zone)) {
    throw new Failure(`${describeValue(text)} names a time that does not exist`);
  }
  return new DateTime(midnight + clock, zone);
}

const indexOfName = (names: readonly string[], start: string): number =>
  names.findIndex((name) => name.toLowerCase().startsWith(start.toLowerCase()));

/** Monday is 0. */
function weekdayIn({ A, a, u, w }: Found): number | undefined {
  const [name, number] = [A ?? a, u ?? w];
  return name ? indexOfName(DAY_NAMES, name) : number ? (Number(number) + 6) % 7 : undefined;
}

function dayIn(found: Found): bigint | undefined {
  const { Y, y, G, V, U, W, j, m = 1, B, b, d = 1 } = found;
  const weekday = weekdayIn(found);
  if (G || V) {
    if (G && V && weekday !== undefined && !j) return isoWeekReading(Number(G), Number(V), weekday);
    throw new Failure("`%G` and `%V` go together, with a day of the week and without `%j`");
  }
  const year = Number(Y ?? (y ? Number(y) + (Number(y) < 69 ? 2000 : 1900) : 1900));
  if (j) return dayReading(year, 1, Number(j));
  if ((U || W) && weekday !== undefined) {
    // `%U` starts its weeks on Sunday. Week 0 is the one that holds 1 January.
    const intoWeek = (day: number): number => (U ? (day + 1) % 7 : day);
    const [week, first] = [Number(U ?? W), intoWeek(weekdayOf(dayReading(year, 1, 1)))];
    const start = week === 0 ? -first : ((7 - first) % 7) + (week - 1) * 7;
    return dayReading(year, 1, 1 + start + intoWeek(weekday));
  }
  const monthName = B ?? b;
  return readingOf({ year, month: monthName ? indexOfName(MONTH_NAMES, monthName) + 1 : Number(m), day: Number(d) });
}
