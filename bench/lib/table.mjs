// A figure is `{ work, ours, theirs, result, unit, must, aim }`. A result is a ratio, unless it has a unit.

export const atMost = (limit) => ({ text: `≤ ${limit}`, isMetBy: (result) => result <= limit });
export const atLeast = (limit) => ({ text: `≥ ${limit}`, isMetBy: (result) => result >= limit });

export const rounded = (number) => number.toLocaleString("en", { maximumSignificantDigits: 3 });

export const duration = (milliseconds) =>
  milliseconds < 1000 ? `${rounded(milliseconds)} ms` : `${rounded(milliseconds / 1000)} s`;

/** The figure for how many times as long as a peer wflow took. */
export const timesAsLong = (work, ours, peer, theirs, targets) => ({
  work,
  ours: duration(ours),
  theirs: `${peer}: ${duration(theirs)}`,
  result: ours / theirs,
  ...targets,
});

export const isMissed = ({ result, must }) => must !== undefined && !must.isMetBy(result);

const line = (cells) => `| ${cells.join(" | ")} |`;

export const HEAD = `${line(["Work", "wflow", "Beside", "Result", "Must", "Aim"])}\n${"|---".repeat(6)}|`;

export function rowOf({ work, ours = "", theirs = "", result, unit = "×", must, aim }) {
  const verdict = (target, missed) => (target ? `${target.text}: ${target.isMetBy(result) ? "met" : missed}` : "");
  return line([work, ours, theirs, `${rounded(result)} ${unit}`, verdict(must, "**missed**"), verdict(aim, "missed")]);
}
