import type { EffectContext } from "../../model/effects.ts";
import { Failure } from "../../source/errors.ts";
import { isDict } from "../../value/dict.ts";
import { writeJson } from "../../value/json-write.ts";
import type { Value } from "../../value/value.ts";
import { parseUrl } from "../http/encoding.ts";
import { exchange, jsonIn } from "./http-call.ts";
import { memberOf } from "./selectors.ts";
import { toText } from "./values.ts";

/** One JSON-RPC call, and its `result` as it came. Messages show only the URL's origin, as paths often hold keys. */
export async function callRpc(address: string, method: string, params: Value, context: EffectContext): Promise<Value> {
  const url = parseUrl(address);
  const shownUrl = url.origin;
  const headers = new Map([["content-type", "application/json"]]);
  const body = Buffer.from(writeJson({ jsonrpc: "2.0", id: 1, method, params }));
  const answer = jsonIn(await exchange({ method: "POST", url, shownUrl, headers, body }, context), shownUrl);
  const [result, error = null] = [memberOf(answer, "result"), memberOf(answer, "error")];
  if (error !== null) throw new Failure(`${shownUrl} answered \`${method}\` with ${describeError(error)}`);
  if (result !== undefined) return result;
  throw new Failure(`${shownUrl} answered \`${method}\` with neither \`result\` nor \`error\``);
}

function describeError(error: Value): string {
  if (!isDict(error)) return `an error: ${toText(error)}`;
  return `the error ${toText(memberOf(error, "code") ?? null)}: ${toText(memberOf(error, "message") ?? error)}`;
}
