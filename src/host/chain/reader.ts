import type { ChainReader, ContractEvent, Endpoint } from "../../model/host/chains.ts";
import type { Http } from "../../model/host/http.ts";
import { Asset } from "./asset.ts";
import { argumentsIn, callOf, hasWantedData, queryOf, resultOf } from "./coding.ts";
import { Node } from "./node.ts";

export async function connectReader(http: Http, endpoint: Endpoint, signal: AbortSignal): Promise<ChainReader> {
  const node = await Node.connect(http, endpoint, signal);
  return {
    async balance(holder, token) {
      const asset = await Asset.of(node, token);
      return asset.whole(await asset.balanceOf(holder));
    },
    async call(call, from) {
      const data = await node.call(callOf(call), from);
      if (data === "0x") await node.requireCode(call.contract);
      return resultOf(call.function, data);
    },
    height: () => node.height(),
    hashOf: async (block) => (await node.findBlock(block))?.hash,
    async events(filter, from, to) {
      const { logs, through } = await node.logs(queryOf(filter), from, to);
      const events = logs.flatMap((log): ContractEvent[] => {
        const args = argumentsIn(log, filter.event);
        if (!args || !hasWantedData(filter, log)) return [];
        const { blockNumber: number, blockHash: hash, transactionHash: transaction, logIndex, address } = log;
        return [{ block: { number, hash }, transaction, logIndex, address, args }];
      });
      return { events, through };
    },
  };
}
