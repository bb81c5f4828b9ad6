import type { Value } from "../value/value.ts";
import type { ActionDefinition } from "./action.ts";

/**
 * What the runtime does for a control action, and the arguments that it reads.
 *
 * - `scatter` opens a scope that runs once for each item of `collection`, `interval` seconds apart.
 * - `gather` closes it, and lists each stream's `items` as `drop_nulls` and `error_strategy` say.
 * - `loop-start` opens a scope that runs again and again.
 * - `loop-end` closes it, and goes round while `condition` holds, at most `max_iterations` times.
 * - `subflow` starts another workflow as a run of its own.
 */
export type Role = "scatter" | "gather" | "loop-start" | "loop-end" | "subflow";

export const roleOf = (action: ActionDefinition | undefined): Role | undefined =>
  action?.kind === "control" ? action.role : undefined;

/** Whether the action opens or closes a scope. */
export const boundsScope = (role: Role | undefined): boolean => role !== undefined && role !== "subflow";

/** How a workflow names another. An error handler's name may be of either kind. */
export interface WorkflowName {
  readonly text: string;
  readonly by: "alias" | "id" | "either";
}

/** The workflow that a `subflow` call names, given a way to read its arguments. The alias wins. */
export function calleeOf(argument: (name: string) => Value | undefined): WorkflowName | undefined {
  const [alias, id] = [argument("workflow_alias"), argument("workflow_id")];
  if (typeof alias === "string" && alias !== "") return { text: alias, by: "alias" };
  return typeof id === "string" && id !== "" ? { text: id, by: "id" } : undefined;
}

export const NO_CALLEE = "a subflow needs `workflow_alias` or `workflow_id`";
