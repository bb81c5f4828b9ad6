/** Small helpers that keep messages uniform. */

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function listWords(words: readonly string[], conjunction: "and" | "or"): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1)}`;
}

export function listNames(names: Iterable<string>, conjunction: "and" | "or"): string {
  const quoted = Array.from(names, (name) => `\`${name}\``);
  return listWords(quoted, conjunction);
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).toWellFormed()}…`;
}

/** For a run-time value in an error, which is masked later: cutting it short could leave part of a secret. */
export const quoteWhole = (text: string, longest: number): string =>
  text.length <= longest ? `\`${text}\`` : `(${text.length} characters, not shown)`;

export function formatDuration(milliseconds: number): string {
  const units = [
    ["h", 3_600_000],
    ["min", 60_000],
    ["s", 1000],
  ] as const;
  const [unit, size] = units.find(([, each]) => milliseconds >= each) ?? ["ms", 1];
  return `${Number((milliseconds / size).toPrecision(3))} ${unit}`;
}
