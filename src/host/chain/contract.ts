import type { Abi } from "abitype";
import {
  type ContractEventName,
  type ContractFunctionArgs,
  type ContractFunctionName,
  type ContractFunctionReturnType,
  decodeFunctionResult,
  encodeFunctionData,
  type GetEventArgs,
  parseEventLogs,
} from "viem";
import type { Hex } from "../../model/chain-order.ts";
import { Failure } from "../../source/errors.ts";
import type { Log } from "./answers.ts";
import type { BlockTag, Call, Node } from "./node.ts";

type Mutability = "pure" | "view" | "nonpayable" | "payable";
type Args<A extends Abi, Name extends ContractFunctionName<A>> = ContractFunctionArgs<A, Mutability, Name>;
type Result<A extends Abi, Name extends ContractFunctionName<A>> = ContractFunctionReturnType<A, Mutability, Name>;
type EventArgs<A extends Abi, Name extends ContractEventName<A>> = GetEventArgs<
  A,
  Name,
  { EnableUnion: false; IndexedOnly: false; Required: true }
>;

/** A contract whose few signatures we declare ourselves. They type its arguments, results and events. */
export class Contract<const A extends Abi> {
  readonly address: Hex;
  readonly #node: Node;
  /** viem's own types cannot follow an ABI that is a type parameter. */
  readonly #abi: Abi;

  constructor(node: Node, address: Hex, abi: A) {
    this.address = address;
    this.#node = node;
    this.#abi = abi;
  }

  call<Name extends ContractFunctionName<A>>(name: Name, args: Args<A, Name>, value = 0n): Call & { data: Hex } {
    const abi = this.#abi;
    const data = encodeFunctionData({ abi, functionName: String(name), args: args as readonly unknown[] });
    return { to: this.address, data, value, abi };
  }

  async read<Name extends ContractFunctionName<A>>(
    name: Name,
    args: Args<A, Name>,
    block?: BlockTag,
  ): Promise<Result<A, Name>> {
    const data = await this.#node.call(this.call(name, args), undefined, block);
    if (data === "0x") await this.#node.requireCode(this.address);
    return this.result(name, data);
  }

  result<Name extends ContractFunctionName<A>>(name: Name, data: Hex): Result<A, Name> {
    try {
      return decodeFunctionResult({ abi: this.#abi, functionName: String(name), data }) as Result<A, Name>;
    } catch {
      throw new Failure(`the contract at ${this.address} does not answer \`${name}\` as it should`);
    }
  }

  /** Of the logs that this contract wrote. */
  events<Name extends ContractEventName<A>>(name: Name, logs: readonly Log[]): EventArgs<A, Name>[] {
    const own = logs.filter(({ address }) => address === this.address).map(({ topics, data }) => ({ topics, data }));
    const events = parseEventLogs({ abi: this.#abi, eventName: String(name), logs: own as never[] });
    return events.map(({ args }) => args as EventArgs<A, Name>);
  }
}
