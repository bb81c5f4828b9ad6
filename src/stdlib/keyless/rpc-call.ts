import { effectAction } from "../../model/action.ts";
import { t } from "../../model/type.ts";
import { URL_PARAMETER } from "./http-call.ts";
import { callRpc } from "./json-rpc.ts";
import { RESPONSE, shapeResponse } from "./selectors.ts";

export const rpcCall = effectAction({
  name: "rpc_call",
  help: "Makes one JSON-RPC call. An `error` in the answer fails the step.",
  effect: "network",
  params: {
    method: { type: t.str, help: "The method's name." },
    url: URL_PARAMETER,
    params: { type: t.union(t.list(t.any), t.dict()), default: [], help: "The method's parameters." },
    response: RESPONSE,
  },
  returns: t.object([["result", t.any]]),
  headline: ["method"],
  async perform({ method, url, params, response }, context) {
    const result = await callRpc(url, method, params, context);
    return shapeResponse(response, { result }, result);
  },
});
