import type { Hex } from "../../../model/chain-order.ts";
import { TABLE } from "./table.ts";

export interface BuiltInChain {
  readonly name: string;
  readonly id: number;
  readonly network: "mainnet" | "testnet";
  readonly symbol: string;
  readonly publicRpc: string;
  readonly tokens: readonly { readonly symbol: string; readonly decimals: number; readonly address: Hex }[];
  readonly wrapped?: Hex;
  readonly router?: Hex;
  readonly quoter?: Hex;
  readonly spokePool?: Hex;
  readonly acrossApi: string;
  readonly lidoLocator?: Hex;
}

export function namesOf({ name, network }: BuiltInChain): string[] {
  if (network === "mainnet") return [name, `${name}-mainnet`];
  return name === "ethereum-sepolia" ? [name, "sepolia"] : [name];
}

export const builtInNamed = (name: string): BuiltInChain | undefined =>
  TABLE.find((chain) => namesOf(chain).includes(name.toLowerCase()));

export const builtInWithId = (id: number): BuiltInChain | undefined => TABLE.find((chain) => chain.id === id);
