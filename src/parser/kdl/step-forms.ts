import type { ActionDefinition, ActionParameters } from "../../model/action.ts";
import { t } from "../../model/type.ts";
import { oneText, type Signature } from "./signature.ts";

const ON_EVERY_STEP: ActionParameters = {
  disabled: { type: t.bool, default: false, help: "Skips the step, with its block or fragment." },
  "on-error": { type: t.enum("stop", "continue"), default: "stop", help: "Whether the run goes on after a failure." },
  comment: { type: t.str, default: "", help: "Text for readers." },
  _id: { type: t.str, default: null, help: "A stable name for the step." },
};

export const DEFAULT_BACKOFF = 500;

const duration = t.union(t.int, t.str);

/** On a step that starts a process. These steer the step, so the action never sees them. */
const ON_PROCESS_STEPS: ActionParameters = {
  as: { type: t.str, default: null, help: "The variable that takes standard output." },
  timeout: { type: duration, min: 0, default: null, aliases: { "timeout-ms": t.int }, help: "For each attempt." },
  retries: { type: t.int, min: 0, default: 0, help: "Further attempts after a failure." },
  backoff: {
    type: duration,
    min: 0,
    default: DEFAULT_BACKOFF,
    aliases: { "backoff-ms": t.int },
    help: "Between attempts.",
  },
};

export const startsProcess = (action: ActionDefinition): boolean =>
  action.kind === "effect" && action.effect === "process";

/** All that a step which calls this action may be given. */
export const parametersOfStep = (action: ActionDefinition): ActionParameters => ({
  ...action.params,
  ...(startsProcess(action) ? ON_PROCESS_STEPS : {}),
  ...ON_EVERY_STEP,
});

export const CONDITIONS = ["window", "file", "env"] as const;

const CONDITION: Signature = {
  block: true,
  params: {
    window: { type: t.str, default: null, help: "True when a window's title or class contains this." },
    file: { type: t.str, default: null, help: "True when this path exists." },
    env: { type: t.str, default: null, help: "True when this environment variable is set and not empty." },
    equals: { type: t.str, default: null, help: "With `env`: the value that it must have." },
  },
};

/** All that a structural step may be given. */
export const withCommonParameters = (own: Signature): Signature => ({
  ...own,
  params: { ...own.params, ...ON_EVERY_STEP },
});

/** The steps that are part of the language itself. All others are actions. */
export const STRUCTURAL_STEPS: ReadonlyMap<string, Signature> = new Map([
  ["note", oneText("text", "Text for readers.")],
  ["use", oneText("name", "The name of an entry of `imports`.")],
  ["repeat", { block: true, params: { count: { type: t.int, min: 0, positional: "only", help: "How many times." } } }],
  ["when", CONDITION],
  ["unless", CONDITION],
]);

/** The name of the action that tests a condition. */
export const conditionAction = (condition: string): string => `when ${condition}`;

/** Whether a step can call the action of this name. Those that test conditions are reached through `when` alone. */
export const isStepName = (name: string): boolean => !name.startsWith(conditionAction(""));
