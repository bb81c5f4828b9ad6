import type { Value } from "./value.ts";

/** The use of `JSON.parse`, which is several times quicker than our own reader, wherever it loses nothing. */

/** A colon counts only after a key, so that times and addresses inside strings are not taken for numbers. */
const opensValue = (start: string): string => String.raw`(?<=(?:"\s*:|[,[])\s*-?${start})`;

const POINT = String.raw`\.${opensValue(String.raw`\d+\.`)}`;

/**
 * Every payload is searched, so each case starts from what is rare and only then looks back. A false match inside a
 * string costs only time.
 */
const MISREAD_AFTER_DIGIT = [
  // A fraction that is whole, tiny or long.
  String.raw`${POINT}(?:0+\D|0000|\d+(?:[eE]|(?<=[\d.]{16})))`,
  String.raw`[eE]${opensValue(String.raw`\d+.`)}`,
  // Sixteen digits, spelt out because V8 makes a slow loop of a count.
  String.raw`\d`.repeat(15) + opensValue(String.raw`\d{16}`),
  // A key of digits, which would move to the front.
  String.raw`"\s*:(?<="\d+"\s*:)`,
];
const MISREAD = new RegExp(String.raw`\d(?:${MISREAD_AFTER_DIGIT.join("|")})|-0[\s,\]}]`);

/** A key may spell its digits so. */
const ESCAPED_DIGIT = /\\u003\d/;

const FRACTION = new RegExp(POINT);

/** Undefined when the text is not JSON, or might be misread. */
export function readNatively(text: string): Value | undefined {
  if (MISREAD.test(text) || (text.includes("\\") && ESCAPED_DIGIT.test(text))) return undefined;
  try {
    const value = JSON.parse(text) as Value;
    // A bare number has none of the punctuation that the pattern looks for.
    return typeof value === "number" ? undefined : value;
  } catch {
    return undefined;
  }
}

export const hasFractions = (text: string): boolean => FRACTION.test(text);

/** Changes a value that `readNatively` has just given. Its fractions are short, so their text is what was written. */
export function replaceFractions(value: Value, read: (text: string) => Value): void {
  if (typeof value !== "object" || value === null) return;
  const owner = value as Record<string, Value>;
  const replace = (item: Value, key: string | number): void => {
    if (typeof item === "number" && !Number.isInteger(item)) owner[key] = read(String(item));
    else replaceFractions(item, read);
  };
  if (Array.isArray(value)) value.forEach(replace);
  else for (const key in owner) replace(owner[key] ?? null, key);
}
