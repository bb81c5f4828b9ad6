import { defineFunction, param } from "../../../model/function.ts";
import { t } from "../../../model/type.ts";

export const TEXT_FUNCTIONS = [
  defineFunction({
    name: "lowercase",
    help: "The text in lower case.",
    params: [param("text", t.str)],
    returns: t.str,
    run: (text) => text.toLowerCase(),
  }),
  defineFunction({
    name: "uppercase",
    help: "The text in upper case.",
    params: [param("text", t.str)],
    returns: t.str,
    run: (text) => text.toUpperCase(),
  }),
];
