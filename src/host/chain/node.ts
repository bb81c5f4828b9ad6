import type { Abi } from "abitype";
import type { Hex } from "../../model/chain-order.ts";
import type { Endpoint } from "../../model/host/chains.ts";
import type { Http } from "../../model/host/http.ts";
import { Failure } from "../../source/errors.ts";
import {
  type Block,
  blockIn,
  type Log,
  logsIn,
  type MinedTransaction,
  type Receipt,
  receiptIn,
  transactionsIn,
} from "./answers.ts";
import { revertOf } from "./reverts.ts";
import { Refusal, Rpc } from "./rpc.ts";
import { countIn, hexIn, quantity, quantityIn } from "./wire.ts";

/** The receipt decides, so little is lost by not waiting for the answer to a broadcast. */
const BROADCAST_TIMEOUT = 5000;
const LOGS_TIMEOUT = 30_000;

export type BlockTag = number | "latest" | "pending";

export interface Call {
  readonly to: Hex;
  readonly data?: Hex | undefined;
  readonly value?: bigint | undefined;
  /** For the errors that it declares. */
  readonly abi?: Abi | undefined;
}

export interface LogQuery {
  readonly address: readonly Hex[];
  readonly topics: readonly (Hex | readonly Hex[] | null)[];
}

const tagOf = (block: BlockTag): string => (typeof block === "number" ? quantity(block) : block);

/** One node of a chain. It exists only once the node has shown that it is on that chain. */
export class Node {
  readonly endpoint: Endpoint;
  readonly #rpc: Rpc;

  private constructor(endpoint: Endpoint, rpc: Rpc) {
    this.endpoint = endpoint;
    this.#rpc = rpc;
  }

  static async connect(http: Http, endpoint: Endpoint, signal: AbortSignal): Promise<Node> {
    const rpc = new Rpc(http, endpoint, signal);
    const id = await rpc.ask("eth_chainId", [], quantityIn);
    if (id === BigInt(endpoint.id)) return new Node(endpoint, rpc);
    throw new Failure(`${rpc.title} is on the chain ${id}, not on ${endpoint.id}`, {
      hint: "mend the RPC URL, or the chain's `id`",
    });
  }

  height(): Promise<number> {
    return this.#rpc.ask("eth_blockNumber", [], countIn);
  }

  findBlock(block: BlockTag): Promise<Block | undefined> {
    return this.#rpc.ask("eth_getBlockByNumber", [tagOf(block), false], blockIn);
  }

  async block(block: BlockTag = "latest"): Promise<Block> {
    const found = await this.findBlock(block);
    if (found) return found;
    throw new Failure(`${this.#rpc.title} does not have the block ${block}`);
  }

  transactionsOf(block: number): Promise<MinedTransaction[]> {
    return this.#rpc.ask("eth_getBlockByNumber", [quantity(block), true], transactionsIn);
  }

  balance(address: Hex, block: BlockTag = "latest"): Promise<bigint> {
    return this.#rpc.ask("eth_getBalance", [address, tagOf(block)], quantityIn);
  }

  /** The address's next nonce. */
  count(address: Hex, block: BlockTag): Promise<number> {
    return this.#rpc.ask("eth_getTransactionCount", [address, tagOf(block)], countIn);
  }

  /** A call to an address with no code succeeds, and keeps whatever is sent with it. */
  async requireCode(address: Hex): Promise<void> {
    if ((await this.#rpc.ask("eth_getCode", [address, "latest"], hexIn)) === "0x")
      throw new Failure(`there is no contract at ${address} on \`${this.endpoint.name}\``);
  }

  /** Rejects with `Reverted` when the contract refuses it. */
  call(call: Call, from?: Hex, block: BlockTag = "latest"): Promise<Hex> {
    return this.#execute("eth_call", call, from, block, hexIn);
  }

  estimateGas(call: Call, from: Hex, block: BlockTag): Promise<bigint> {
    return this.#execute("eth_estimateGas", call, from, block, quantityIn);
  }

  gasPrice(): Promise<bigint> {
    return this.#rpc.ask("eth_gasPrice", [], quantityIn);
  }

  async tip(baseFee: bigint): Promise<bigint> {
    try {
      return await this.#rpc.ask("eth_maxPriorityFeePerGas", [], quantityIn);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const price = await this.gasPrice();
      return price > baseFee ? price - baseFee : 0n;
    }
  }

  async broadcast(raw: Hex): Promise<void> {
    await this.#rpc.askOnce("eth_sendRawTransaction", [raw], String, BROADCAST_TIMEOUT);
  }

  receipt(hash: Hex): Promise<Receipt | undefined> {
    return this.#rpc.ask("eth_getTransactionReceipt", [hash], receiptIn);
  }

  /** Nodes limit a range in many ways, and word that in many more, so any failure halves it. */
  async logs(query: LogQuery, from: number, to: number): Promise<{ logs: Log[]; through: number }> {
    const params = [{ ...query, fromBlock: quantity(from), toBlock: quantity(to) }];
    if (to <= from) return { logs: await this.#rpc.ask("eth_getLogs", params, logsIn), through: to };
    try {
      return { logs: await this.#rpc.askOnce("eth_getLogs", params, logsIn, LOGS_TIMEOUT), through: to };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return this.logs(query, from, Math.floor((from + to) / 2));
    }
  }

  async #execute<T>(
    method: string,
    call: Call,
    from: Hex | undefined,
    block: BlockTag,
    read: (result: unknown) => T,
  ): Promise<T> {
    const request = { from, to: call.to, data: call.data, value: call.value ? quantity(call.value) : undefined };
    // Some nodes take no block for an estimate.
    const params = method === "eth_estimateGas" && block === "latest" ? [request] : [request, tagOf(block)];
    try {
      return await this.#rpc.ask(method, params, read);
    } catch (error) {
      throw (error instanceof Refusal && revertOf(error, call.to, call.abi)) || error;
    }
  }
}
