import { effectAction } from "../../model/action.ts";
import { t } from "../../model/type.ts";
import { ON_CHAIN } from "./chain/parameters.ts";
import { Reading } from "./chain/reading.ts";
import { chainAsked, urlAsked } from "./chain/rpc-target.ts";
import { URL_PARAMETER } from "./http-call.ts";
import { callRpc } from "./json-rpc.ts";
import { RESPONSE, shapeResponse } from "./selectors.ts";

export const rpcCall = effectAction({
  name: "rpc_call",
  help: "Makes one JSON-RPC call. An `error` in the answer fails the step.",
  effect: "network",
  params: {
    method: { type: t.str, help: "The method's name." },
    url: { ...URL_PARAMETER, default: null, help: "Where to send it, in place of a chain's node." },
    ...ON_CHAIN,
    params: { type: t.union(t.list(t.any), t.dict()), default: [], help: "The method's parameters." },
    response: RESPONSE,
  },
  returns: t.object([["result", t.any]]),
  headline: ["method"],
  review: (given, surroundings) => new Reading(given, surroundings).findings(chainAsked),
  async perform(args, context) {
    const { method, params, response } = args;
    const result = await callRpc(await urlAsked(args, context), method, params, context);
    return shapeResponse(response, { result }, result);
  },
});
