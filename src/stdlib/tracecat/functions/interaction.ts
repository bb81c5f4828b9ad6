import { defineFunction } from "../../../model/function.ts";
import { t } from "../../../model/type.ts";

export const GET_INTERACTION = defineFunction({
  name: "get_interaction",
  help: "In an action with `interaction`: the ids by which an answer finds it. Elsewhere None.",
  params: [],
  returns: t.nullable(t.dict()),
  duringExchange: ({ id, runId, ref }) => ({ interaction_id: id, execution_id: runId, action_ref: ref }),
  run: () => null,
});
