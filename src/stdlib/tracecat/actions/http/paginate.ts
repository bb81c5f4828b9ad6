import { effectAction } from "../../../../model/action.ts";
import { describeValue, PYTHON_WORDS, typeFault } from "../../../../model/type-faults.ts";
import { hasType, t } from "../../../../model/type.ts";
import { Failure } from "../../../../source/errors.ts";
import { suggest } from "../../../../source/suggest.ts";
import { dictEntries, isDict } from "../../../../value/dict.ts";
import { jsonKey } from "../../../../value/json-write.ts";
import { Meter } from "../../../../value/meter.ts";
import { isList, type List, type Value } from "../../../../value/value.ts";
import { lambdaOf, lambdaParameter } from "../../../lambda/lambda.ts";
import { finderOf } from "../../../path/from-text.ts";
import { isTruthy } from "../../../python/compare.ts";
import { willFailIn } from "../argument-tests.ts";
import { COMMON_PARAMS, type RequestArguments, TLS_SECRETS } from "./params.ts";
import { type HttpResult, performRequest } from "./request.ts";

const REPLACEABLE = ["url", "method", "headers", "params", "payload", "form_data"] as const;

const PARAMS = {
  ...COMMON_PARAMS,
  stop_condition: lambdaParameter("Given a page; true ends the walk, and that page is kept."),
  next_request: lambdaParameter("Given a page; gives the arguments that change for the next one."),
  items_jsonpath: {
    type: t.str,
    default: null,
    lint: willFailIn(finderOf),
    help: "Picks a page's items from its `data`.",
  },
  limit: { type: t.int, default: 1000, min: 0, help: "The most entries in the result." },
} as const;

function itemsOf(page: HttpResult, find: ((data: Value) => Value) | undefined): List {
  if (!find) return [page];
  const found = isDict(page.data) ? find(page.data) : page.data;
  return isList(found) ? found : found === null ? [] : [found];
}

/** Tracecat passes over other keys. One that looks misspelt is refused, as the same page would come for ever. */
function nextRequest(current: RequestArguments, changes: Value): RequestArguments {
  if (!isDict(changes)) throw new Failure(`\`next_request\` must give a dict, not ${describeValue(changes)}`);
  let next = current;
  for (const [key, value] of dictEntries(changes)) {
    const name = REPLACEABLE.find((each) => each === key);
    if (name) {
      const parameter = COMMON_PARAMS[name];
      const type = "default" in parameter ? t.union(parameter.type, t.none) : parameter.type;
      if (!hasType(value, type)) throw typeFault(`next_request.${name}`, value, type, PYTHON_WORDS);
      next = { ...next, [name]: value };
    } else {
      const { hint, replacement } = suggest(jsonKey(key), REPLACEABLE);
      if (replacement) throw new Failure(`\`next_request\` gave the unknown key \`${jsonKey(key)}\``, { hint });
    }
  }
  return next;
}

export const paginate = effectAction({
  name: "core.http_paginate",
  help: "Walks the pages of an HTTP listing, and gives their items, or the pages themselves, as one list.",
  effect: "network",
  params: PARAMS,
  secrets: TLS_SECRETS,
  returns: t.list(t.any),
  headline: ["method", "url"],
  async perform(args, context) {
    const limit = Number(args.limit);
    const find = args.items_jsonpath === null ? undefined : finderOf(args.items_jsonpath);
    const entries: Value[] = [];
    const meter = new Meter();
    for (let request: RequestArguments = args; entries.length < limit;) {
      const page = await performRequest(request, context);
      const items = itemsOf(page, find).slice(0, limit - entries.length);
      meter.add(items);
      for (const item of items) entries.push(item);
      if (entries.length === limit || isTruthy(lambdaOf(args.stop_condition)(page))) break;
      request = nextRequest(request, lambdaOf(args.next_request)(page));
    }
    return entries;
  },
});
