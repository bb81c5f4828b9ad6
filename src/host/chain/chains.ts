import type { Chains } from "../../model/host/chains.ts";
import type { Http } from "../../model/host/http.ts";
import type { Ledger } from "../../model/host/ledger.ts";
import { Failure } from "../../source/errors.ts";

/** Loads viem at the first use. Every request goes through `http`, so its proxies hold. */
export const createChains = (http: Http): Chains => ({
  connect: async (endpoint, signal) => (await import("./reader.ts")).connectReader(http, endpoint, signal),
  send: async (order, sending) => (await import("./orders.ts")).carryOut(order, sending, http),
});

export const unstoredSending = (): Failure =>
  new Failure("only a stored run can send a transaction, as a crash could otherwise lead to paying twice", {
    hint: "run it without --no-store; a `contract_call` that only reads can say so with `mode: read`",
  });

function refuse(): never {
  throw unstoredSending();
}

export const NO_LEDGER: Ledger = { open: refuse, lock: refuse, unsettled: refuse, strike: refuse };
