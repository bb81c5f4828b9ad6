import { defineFunction, param } from "../../../model/function.ts";
import { t } from "../../../model/type.ts";
import { lengthOf } from "../../python/sequences.ts";

/** Anything that can be iterated. */
export const seq = t.union(t.list(t.any), t.dict(), t.str);

export const COLLECTION_FUNCTIONS = [
  defineFunction({
    name: "length",
    help: "The number of items, keys or characters.",
    params: [param("items", seq)],
    returns: t.int,
    run: lengthOf,
  }),
];
