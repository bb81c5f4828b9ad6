import type { Order } from "../../model/chain-order.ts";
import type { Sending } from "../../model/host/chains.ts";
import type { Http } from "../../model/host/http.ts";
import type { PlainDict } from "../../value/value.ts";
import { bridge } from "./across.ts";
import { Node } from "./node.ts";
import { Payer } from "./payer.ts";
import { redeem, stake } from "./staking.ts";
import { callContract, transfer } from "./transfer.ts";
import { swap } from "./uniswap.ts";

export async function carryOut(order: Order, sending: Sending, http: Http): Promise<PlainDict> {
  const node = await Node.connect(http, sending.endpointOf(order.chain), sending.signal);
  await using payer = new Payer(node, order, sending);
  switch (order.kind) {
    case "transfer":
      return await transfer(order, payer);
    case "call":
      return await callContract(order, payer);
    case "swap":
      return await swap(order, payer);
    case "bridge":
      return await bridge(order, payer, http);
    case "stake":
      return await stake(order, payer);
    case "redeem":
      return await redeem(order, payer);
  }
}
