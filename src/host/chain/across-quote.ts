import type { BridgeOrder, Hex } from "../../model/chain-order.ts";
import type { AcrossApi } from "../../model/host/chains.ts";
import type { Http } from "../../model/host/http.ts";
import { Failure } from "../../source/errors.ts";
import { checksumAddress } from "../../stdlib/address.ts";
import { jsonIn } from "./wire.ts";

const TIMEOUT = 30_000;

export interface Quote {
  readonly outputAmount: bigint;
  readonly timestamp: number;
  readonly fillDeadline: number;
  readonly exclusiveRelayer: Hex;
  readonly exclusivityDeadline: number;
}

/** Only numbers are taken from the answer, and one address, that of the relayer who goes first. */
export async function fetchQuote(
  order: BridgeOrder,
  amount: bigint,
  api: AcrossApi,
  http: Http,
  signal: AbortSignal,
): Promise<Quote> {
  if (!api.url)
    throw new Failure(`\`${order.chain.name}\` has no Across API`, { hint: "give `api`, or the step's `fee`" });
  const url = new URL(api.url);
  url.pathname = url.pathname.replace(/\/*$/, "/suggested-fees");
  const query = {
    originChainId: order.chain.id,
    destinationChainId: order.toChain.id,
    inputToken: order.origin.asset,
    outputToken: order.destination.asset,
    amount,
    recipient: order.to,
    allowUnmatchedDecimals: true,
  };
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, String(value));
  const headers = new Map(api.key === undefined ? [] : [["authorization", `Bearer ${api.key}`]]);
  const request = { method: "GET", url, shownUrl: url.origin, headers, body: undefined };
  const { status, body } = await http.send({ ...request, timeout: TIMEOUT, verifyTls: true, signal });
  const answer = jsonIn(body);
  const title = `the Across API at ${url.origin}`;
  if (status !== 200) {
    const { message } = answer;
    throw new Failure(
      `${title} answered with the status ${status}${typeof message === "string" ? `: ${message}` : ""}`,
    );
  }
  if (answer["isAmountTooLow"]) throw new Failure(`${title} says that the amount is too low to be relayed`);

  function field(name: string, shape: RegExp): string {
    const value = answer[name];
    if ((typeof value === "string" || Number.isSafeInteger(value)) && shape.test(String(value))) return String(value);
    throw new Failure(`${title} gave a quote with no valid \`${name}\``);
  }
  const address = (name: string): Hex => checksumAddress(field(name, /^0x[\da-fA-F]{40}$/).toLowerCase());
  const seconds = (name: string): number => Number(field(name, /^[0-3]?\d{1,9}$/));
  const pool = address("spokePoolAddress");
  if (pool !== order.origin.spokePool)
    throw new Failure(`${title} quotes for the SpokePool ${pool}, not for ${order.origin.spokePool}`);
  return {
    outputAmount: BigInt(field("outputAmount", /^\d{1,77}$/)),
    timestamp: seconds("timestamp"),
    fillDeadline: seconds("fillDeadline"),
    exclusiveRelayer: address("exclusiveRelayer"),
    exclusivityDeadline: seconds("exclusivityDeadline"),
  };
}
