import { parseAbi } from "abitype";
import type { Hex, Token } from "../../model/chain-order.ts";
import { Failure } from "../../source/errors.ts";
import { COIN_DECIMALS } from "../../stdlib/keyless/chain/amounts.ts";
import type { Log } from "./answers.ts";
import { Contract } from "./contract.ts";
import { Denomination } from "./denomination.ts";
import type { BlockTag, Node } from "./node.ts";
import { Reverted } from "./reverts.ts";

const ERC20 = parseAbi([
  "function decimals() view returns (uint8)",
  "function symbol() view returns (string)",
  "function balanceOf(address holder) view returns (uint256)",
  "function allowance(address holder, address spender) view returns (uint256)",
  "function approve(address spender, uint256 amount) returns (bool)",
  "function transfer(address to, uint256 amount) returns (bool)",
  "event Transfer(address indexed from, address indexed to, uint256 value)",
]);

export type Erc20 = Contract<typeof ERC20>;

export const erc20At = (node: Node, address: Hex): Erc20 => new Contract(node, address, ERC20);

/** A token or the native coin, as its chain describes it. */
export class Asset extends Denomination {
  /** Undefined for the native coin. */
  readonly contract: Erc20 | undefined;

  readonly #node: Node;

  private constructor(node: Node, contract: Erc20 | undefined, symbol: string, decimals: number) {
    super(symbol, decimals);
    this.#node = node;
    this.contract = contract;
  }

  static coin(node: Node): Asset {
    return new Asset(node, undefined, node.endpoint.symbol, COIN_DECIMALS);
  }

  static async of(node: Node, { address, symbol, decimals: declared }: Token): Promise<Asset> {
    if (address === null) return Asset.coin(node);
    const contract = erc20At(node, address);
    // ERC-20 lets a token do without `decimals`.
    const decimals = await contract.read("decimals", []).catch((error: unknown) => {
      if (error instanceof Reverted && declared !== undefined) return declared;
      throw error;
    });
    const name = symbol ?? (await symbolOf(node, contract)) ?? address;
    if (decimals === (declared ?? decimals)) return new Asset(node, contract, name, decimals);
    throw new Failure(`${name} is declared with ${declared} decimals, but its contract says ${decimals}`);
  }

  balanceOf(holder: Hex, block?: BlockTag): Promise<bigint> {
    return this.contract ? this.contract.read("balanceOf", [holder], block) : this.#node.balance(holder, block);
  }
}

/** Some tokens have none, and some give it as bytes. */
async function symbolOf(node: Node, contract: Erc20): Promise<string | undefined> {
  try {
    const data = await node.call(contract.call("symbol", []));
    return data.length > 66 ? contract.result("symbol", data) : undefined;
  } catch (error) {
    if (error instanceof Reverted) return undefined;
    throw error;
  }
}

export const receivedBy = (holder: Hex, token: Erc20, logs: readonly Log[]): bigint =>
  token.events("Transfer", logs).reduce((sum, { to, value }) => (to === holder ? sum + value : sum), 0n);
