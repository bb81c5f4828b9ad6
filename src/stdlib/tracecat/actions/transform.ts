import { pureAction } from "../../../model/action.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { listWords } from "../../../source/wording.ts";
import { DEDUPLICATE_ACTIONS } from "./deduplicate.ts";
import { ITEM_ACTIONS } from "./items.ts";
import { JSON_ACTIONS } from "./json.ts";

const reshape = pureAction({
  name: "core.transform.reshape",
  help: "Gives a value, usually one built from expressions.",
  params: { value: { type: t.any, help: "The result." } },
  returns: (args) => args.get("value") ?? t.any,
  takesUnknowns: true,
  run: ({ value }) => value,
});

const requirement = pureAction({
  name: "core.require",
  help: "Fails unless conditions hold.",
  params: {
    conditions: { type: t.union(t.bool, t.list(t.bool)), help: "A boolean, or a list of them." },
    require_all: { type: t.bool, default: true, help: "Whether all must hold, or one is enough." },
    raise_error: { type: t.bool, default: true, help: "When false, gives false instead of failing." },
  },
  returns: t.bool,
  run({ conditions, require_all, raise_error }) {
    const all = typeof conditions === "boolean" ? [conditions] : conditions;
    const holds = require_all ? all.every(Boolean) : all.some(Boolean);
    if (holds || !raise_error) return holds;
    if (typeof conditions === "boolean") throw new Failure("the required condition is false");
    if (!require_all) throw new Failure("none of the required conditions is true");
    const indexes = all.flatMap((condition, index) => (condition ? [] : String(index)));
    throw new Failure(`the required conditions are false at index ${listWords(indexes, "and")}`);
  },
});

export const TRANSFORM_ACTIONS = [reshape, requirement, ...ITEM_ACTIONS, ...JSON_ACTIONS, ...DEDUPLICATE_ACTIONS];
