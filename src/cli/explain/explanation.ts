import type { Code } from "../../source/codes.ts";

/** Some files, and what follows `wflow check` to check them. */
export interface Example {
  readonly args: readonly string[];
  readonly files: Readonly<Record<string, string>>;
}

/** The failing example gives this code and no other, and the passing one gives none. */
export interface Explanation {
  readonly reason: string;
  readonly failing: Example;
  readonly passing: Example;
}

export type Explanations = Partial<Record<Code, Explanation>>;

type Pair = Pick<Explanation, "failing" | "passing">;
type Mend = readonly [fault: string, mended: string];

/** Two examples that differ by one edit. The first file is the one checked. */
export function mendedAmong(files: Example["files"], [fault, mended]: Mend, ...flags: string[]): Pair {
  const args = [...Object.keys(files).slice(0, 1), ...flags];
  const edited = Object.entries(files).map(([name, text]) => [name, text.replace(fault, () => mended)]);
  return { failing: { args, files }, passing: { args, files: Object.fromEntries(edited) } };
}

export const yamlExample = (text: string): Example => ({ args: ["flow.yaml"], files: { "flow.yaml": text } });

export const inYaml = (text: string, ...mend: Mend): Pair => mendedAmong({ "flow.yaml": text }, mend);

export const inKdl = (text: string, ...mend: Mend): Pair => mendedAmong({ "flow.kdl": text }, mend);

/** A KDL workflow of these lines. */
export const kdlOf = (...lines: string[]): string =>
  `workflow "Example" {\n${lines.map((line) => `    ${line}\n`).join("")}}`;

/** A Tracecat action that only gives a value. Each of `keys` is one more line of it. */
export const reshape = (ref: string, value: string, ...keys: string[]): string =>
  actionOf(ref, "core.transform.reshape", ...keys, "args:", `  value: ${value}`);

export const actionOf = (ref: string, action: string, ...keys: string[]): string =>
  [`  - ref: ${ref}`, `action: ${action}`, ...keys].join("\n    ");

export const actions = (...each: string[]): string => ["actions:", ...each].join("\n");
