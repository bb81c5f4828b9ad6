import { t } from "../../model/type.ts";
import { type Keys, mapShape } from "../yaml/keys.ts";

const list = t.list(t.any);
const map = t.dict();

export const EXPORT = mapShape({
  noun: "an exported workflow",
  keys: {
    definition: { type: map, required: true, help: "The workflow itself." },
    alias: { type: t.str, help: "The name by which other workflows call this one." },
    workflow_id: { type: t.str, help: "The id by which other workflows call this one." },
    id: { type: t.str, help: "Another spelling of `workflow_id`." },
    webhook: { type: map, help: "The `args` of the webhook trigger." },
    schedules: { type: list, help: "The `args` of each schedule trigger." },
  },
  ignored: "version type workspace_id created_at updated_at layout folder_path tags case_trigger".split(" "),
});

export const WORKFLOW = mapShape({
  noun: "a workflow",
  keys: {
    title: { type: t.str, help: "A name for people; by default the file's." },
    description: { type: t.str, help: "What the workflow is for." },
    entrypoint: { type: map, help: "Declares the payload." },
    config: { type: map, help: "Settings for the whole run." },
    triggers: { type: list, help: "Webhooks and schedules." },
    error_handler: { type: t.str, help: "The alias or id of a workflow to run when this one fails." },
    actions: { type: list, required: true, help: "A list of actions, each with `ref` and `action`." },
    returns: { type: t.any, help: "The run's result, evaluated once every action is decided." },
  },
  ignored: ["inputs", "tests"],
});

export const ENTRYPOINT = mapShape({
  noun: "`entrypoint`",
  keys: { expects: { type: map, help: "The payload's fields, by name." } },
  ignored: ["ref"],
});

export const CONFIG = mapShape({
  noun: "`config`",
  keys: {
    environment: { type: t.str, help: "The set of secrets to read." },
    timeout: { type: t.num, min: 0, help: "Seconds for the whole run; 0 is no limit." },
  },
  ignored: ["scheduler", "enable_runtime_tests"],
});

export const FIELD = mapShape({
  noun: "a field of `expects`",
  keys: {
    type: { type: t.str, required: true, help: "Its type, such as `str`, `int` or `list[str]`." },
    description: { type: t.str, help: "What the field holds." },
    default: { type: t.any, help: "Makes the field optional." },
    enum: { type: t.any, help: "Documents the usual values, and binds nothing." },
    optional: { type: t.bool, help: "The same as `default: null`." },
  },
});

export const ACTION = mapShape({
  noun: "an action",
  keys: {
    ref: { type: t.union(t.str, t.int), required: true, help: "A unique name of `a-z`, `0-9` and `_`." },
    action: { type: t.str, required: true, notEmpty: true, help: "What to do, such as `core.http_request`." },
    description: { type: t.str, help: "What the action is for." },
    args: { type: map, help: "The action's arguments." },
    depends_on: { type: list, help: "Refs to wait for; `ref.error` waits for a failure." },
    join_strategy: { type: t.enum("all", "any"), help: "Whether all edges must be live, or one." },
    run_if: { type: t.any, help: "An expression; a falsy value skips the action." },
    for_each: { type: t.any, help: "`${{ for var.NAME in COLLECTION }}`, or a list of them." },
    retry_policy: { type: map, help: "Attempts, their time limit, and a condition to repeat until." },
    start_delay: { type: t.num, min: 0, help: "Seconds to wait before the first attempt." },
    wait_until: { type: t.str, help: "A time to wait for, in place of `start_delay`." },
    environment: { type: t.str, help: "The set of secrets for this action." },
    mask_output: { type: t.bool, help: "Hides the result from records and traces." },
    interaction: { type: map, help: "Waits for a person's answer." },
  },
  ignored: ["id", "version"],
});

export type ActionKeys = Keys<typeof ACTION.keys>;

export const RETRY_POLICY = mapShape({
  noun: "`retry_policy`",
  keys: {
    max_attempts: { type: t.int, min: 0, help: "Attempts in all; 0 is no limit." },
    timeout: { type: t.num, min: 0, help: "Seconds for one attempt." },
    retry_until: { type: t.any, help: "An expression; the action repeats until it is truthy." },
  },
});
