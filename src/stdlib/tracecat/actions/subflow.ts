import type { ControlAction } from "../../../model/action.ts";
import { t } from "../../../model/type.ts";

export const SUBFLOW_ACTION: ControlAction = {
  kind: "control",
  role: "subflow",
  name: "core.workflow.execute",
  help: "Runs another workflow as a run of its own. It is sought in this file's folder, then in the library.",
  headline: ["workflow_alias", "workflow_id"],
  needsOneOf: ["workflow_alias", "workflow_id"],
  params: {
    workflow_alias: { type: t.str, default: null, help: "An exported `alias`, or a file name less its ending." },
    workflow_id: { type: t.str, default: null, help: "An exported id, or a file name less its ending." },
    trigger_inputs: { type: t.any, default: null, help: "The subflow's payload." },
    wait_strategy: {
      type: t.enum("wait", "detach"),
      default: null,
      help: "Whether to give its result, or its run id at once. By default it waits only under `for_each`.",
    },
    loop_strategy: {
      type: t.enum("batch", "parallel", "sequential"),
      default: "batch",
      help: "Under `for_each`: in groups of `batch_size`, all at once, or one by one.",
    },
    batch_size: { type: t.int, default: 32, min: 1, help: "The size of a group." },
    fail_strategy: {
      type: t.enum("isolated", "all"),
      default: "isolated",
      help: "Under `for_each`: whether a failed item is marked in the list, or fails the action.",
    },
    environment: { type: t.str, default: null, help: "Its set of secrets; by default its own." },
    timeout: { type: t.float, default: null, min: 0, help: "Seconds, in place of its `config.timeout`." },
    version: { type: t.int, default: null, help: "Ignored: a file has one version." },
  },
};
