import type { EffectContext } from "../../model/effects.ts";
import { Failure } from "../../source/errors.ts";
import { isDict } from "../../value/dict.ts";
import { writeJson } from "../../value/json-write.ts";
import { MASK } from "../../value/mask.ts";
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
  const hide = (text: string): string => withoutKeysOf(url, context.masker.text(text));
  const response = await exchange({ method: "POST", url, shownUrl, headers, body }, context).catch((error: unknown) => {
    throw error instanceof Failure && !context.signal.aborted ? new Failure(hide(error.message), error) : error;
  });
  const answer = jsonIn(response, shownUrl);
  const [result, error = null] = [memberOf(answer, "result"), memberOf(answer, "error")];
  if (error !== null) throw new Failure(`${shownUrl} answered \`${method}\` with ${hide(describeError(error))}`);
  if (result !== undefined) return result;
  throw new Failure(`${shownUrl} answered \`${method}\` with neither \`result\` nor \`error\``);
}

/** A provider may quote the key that it was called with. */
export function withoutKeysOf({ pathname, searchParams }: URL, text: string): string {
  const keys = [...pathname.split("/"), ...searchParams.values()].filter((part) => /^[\w-]{16,}$/.test(part));
  return keys.reduce((rest, key) => rest.replaceAll(key, MASK), text);
}

function describeError(error: Value): string {
  if (!isDict(error)) return `an error: ${toText(error)}`;
  return `the error ${toText(memberOf(error, "code") ?? null)}: ${toText(memberOf(error, "message") ?? error)}`;
}
