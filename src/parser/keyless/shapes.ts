import { t } from "../../model/type.ts";
import { mapShape } from "../yaml/keys.ts";

const unknownKey = "bad-key";
export const DESCRIPTION = { type: t.str, help: "What it is for." };

const GUARD_KEYS = {
  if: { type: t.any, help: "A boolean, `$NAME`, one `${{ }}` or a bare expression that must hold." },
  conditions: { type: t.list(t.any), help: "Entries with `if`, `when` or both, which must all hold." },
};

/** Read as `conditions`, with a warning. */
export const MISSPELT_CONDITIONS = "condtions";
const guarded = { unknownKey, ignored: [MISSPELT_CONDITIONS] } as const;

export const WORKFLOW = mapShape({
  noun: "a workflow",
  unknownKey,
  keys: {
    name: { type: t.str, help: "Its title; by default its id." },
    description: DESCRIPTION,
    trigger: { type: t.dict(), help: "What starts a run; by default `manual`." },
    variables: { type: t.dict(), help: "Values by name, for `$NAME`." },
    resources: { type: t.dict(), help: "Signers, chains, tokens, protocols and plain data, by name." },
    plugins: { type: t.list(t.any), help: "The plugins that `using` may name." },
    steps: { type: t.dict(), help: "Steps by name, which run in the order written." },
    blocks: { type: t.dict(), help: "Groups of steps and paths, by name." },
  },
});

export const VARIABLE = mapShape({
  noun: "a variable that is a map",
  unknownKey,
  keys: { value: { type: t.any, help: "Its value, which may be a map." }, description: DESCRIPTION },
});

export const TRIGGER = mapShape({
  noun: "a trigger",
  ...guarded,
  keys: {
    type: { type: t.enum("manual", "webhook", "webhooks", "time", "event"), help: "By default `manual`." },
    params: { type: t.dict(), help: "The settings of its type." },
    using: { type: t.str, help: "For a plugin's event: the plugin." },
    event: { type: t.str, help: "For a plugin's event: its name." },
    description: DESCRIPTION,
    ...GUARD_KEYS,
  },
});

export const BLOCK = mapShape({
  noun: "a block",
  ...guarded,
  keys: {
    steps: WORKFLOW.keys.steps,
    paths: { type: t.dict(), help: "Paths by name. Every one whose guard holds runs." },
    description: DESCRIPTION,
    ...GUARD_KEYS,
  },
});

export const PATH = mapShape({
  noun: "a path",
  ...guarded,
  keys: {
    steps: { ...WORKFLOW.keys.steps, required: true },
    name: { type: t.str, help: "A label for the trace." },
    description: DESCRIPTION,
    ...GUARD_KEYS,
  },
});

export const STEP = mapShape({
  noun: "a step",
  ...guarded,
  keys: {
    type: { type: t.enum("action", "wait", "condition"), help: "Implied by `action` or `waitType`." },
    action: { type: t.str, help: "The action to perform." },
    using: { type: t.str, help: "The plugin that has the action; `system` or `native` for a built-in one." },
    waitType: { type: t.enum("waitFor", "waitUntil"), help: "Whether it waits for a time, or until one." },
    params: { type: t.dict(), help: "The parameters of the action or wait; for a condition, anything." },
    on_false: { type: t.str, help: "For a condition: `stop` (default) or `continue`." },
    extract: { type: t.dict(), help: "The step's outputs by name: selectors, or templates that read `outputs`." },
    retry: { type: t.dict(), help: "`max_attempts` in all, and `delay` in seconds between them." },
    timeout: { type: t.any, help: "Seconds for one attempt." },
    continue_on_error: { type: t.union(t.bool, t.str), help: "Whether the run succeeds though this step fails." },
    idempotency_key: { type: t.any, help: "The step is performed once for each key, across all runs." },
    description: DESCRIPTION,
    ...GUARD_KEYS,
  },
});

export const RETRY = mapShape({
  noun: "`retry`",
  unknownKey,
  keys: {
    max_attempts: { type: t.any, help: "Attempts in all; by default 1." },
    delay: { type: t.any, help: "Seconds between attempts; by default 1." },
  },
});

export const CONDITION = mapShape({
  noun: "an entry of `conditions`",
  unknownKey,
  keys: {
    if: { type: t.any, help: "An expression, or a map of `expression`, `operator` and `value`." },
    when: { type: t.str, help: "`success`, `failure` or `always`: of `if` or, alone, of the run so far." },
  },
});

export const COMPARISON = mapShape({
  noun: "an `if` that is a map",
  unknownKey,
  keys: {
    expression: { type: t.any, required: true, help: "The left side, bare or in `${{ }}`." },
    operator: { type: t.str, help: "A comparison, `and` or `or`." },
    value: { type: t.any, help: "The right side: a value with templates." },
  },
});
