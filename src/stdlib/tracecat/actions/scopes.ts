import type { ControlAction } from "../../../model/action.ts";
import { membersOf, t, type Type } from "../../../model/type.ts";

function itemTypeOf(collection: Type = t.any): Type {
  const [only, ...others] = membersOf(collection).filter(({ kind }) => kind !== "none");
  return only?.kind === "list" && others.length === 0 ? only.item : t.any;
}

const scatter: ControlAction = {
  kind: "control",
  role: "scatter",
  name: "core.transform.scatter",
  help: "Runs the actions that follow it once for each item, each in a stream of its own. There its result is the item.",
  params: {
    collection: { type: t.nullable(t.list(t.any)), help: "The items. Null counts as none." },
    interval: { type: t.float, default: null, min: 0, help: "Seconds between the starts of two streams." },
  },
  returns: (args) => itemTypeOf(args.get("collection")),
};

const gather: ControlAction = {
  kind: "control",
  role: "gather",
  name: "core.transform.gather",
  help: "Closes a scatter, and lists one value from each stream in item order.",
  params: {
    items: { type: t.any, help: "Evaluated in each stream: that item's value." },
    drop_nulls: { type: t.bool, default: false, help: "Leaves out null values." },
    error_strategy: {
      type: t.enum("partition", "include", "drop", "raise"),
      default: "partition",
      help: "Whether a failed stream's error goes under `error`, stays in the list, is dropped, or fails the run.",
    },
  },
  returns: t.list(t.any),
};

const loopStart: ControlAction = {
  kind: "control",
  role: "loop-start",
  name: "core.loop.start",
  help: "Opens a do-while loop, and counts its passes from 0.",
  params: {},
  returns: t.object([["iteration", t.int]]),
};

const loopEnd: ControlAction = {
  kind: "control",
  role: "loop-end",
  name: "core.loop.end",
  help: "Closes a do-while loop, and decides whether it goes round again.",
  params: {
    condition: { type: t.any, help: "An expression; the loop goes round again while it is truthy." },
    max_iterations: { type: t.int, default: 100, min: 1, max: 2048, help: "It fails rather than pass this many." },
  },
  returns: t.object([["continue", t.bool]]),
};

export const SCOPE_ACTIONS = [scatter, gather, loopStart, loopEnd];
