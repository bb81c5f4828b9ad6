import type { Sandbox, StartOptions } from "../support/sandbox.ts";

type Step = { action: string; args?: object } & Record<string, unknown>;

/** A workflow whose steps, `s0`, `s1` and so on, run in a row whatever becomes of each. */
export function workflowOf(...steps: Step[]): string {
  const actions = steps.map((step, index) => ({
    ref: `s${index}`,
    ...(index > 0 && { depends_on: [`s${index - 1}`, `s${index - 1}.error`], join_strategy: "any" }),
    ...step,
  }));
  return JSON.stringify({ actions, returns: `\${{ ACTIONS.s${steps.length - 1}.result }}` }, null, 1);
}

/** Runs the steps, and gives each one's result or its error. */
export async function outcomesOf(box: Sandbox, steps: Step[], options?: StartOptions) {
  box.write({ "wf.yaml": workflowOf(...steps) });
  const { stdout, stderr } = await box.wflow(["run", "wf.yaml", "--json"], options);
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout).steps.map(({ result, error }: { result: unknown; error: string | null }) =>
    error === null ? result : { error },
  );
}

/** What `check` finds, as `file:line code`. */
export async function faultsOf(box: Sandbox, ...args: string[]): Promise<string[]> {
  const { stdout } = await box.wflow(["check", "--format", "json", ...args]);
  return JSON.parse(stdout).map(({ file, line, code }: Record<string, string>) => `${file}:${line} ${code}`);
}

export const lines = (...all: string[]) => `${all.join("\n")}\n`;
