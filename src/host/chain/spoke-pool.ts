import { type AbiParametersToPrimitiveTypes, type ExtractAbiFunction, parseAbi } from "abitype";
import type { Hex } from "../../model/chain-order.ts";
import { Failure } from "../../source/errors.ts";
import { signatureOf } from "../../stdlib/keyless/chain/abi.ts";
import { keccak256 } from "../../stdlib/keyless/chain/keys.ts";
import { utcText } from "../../stdlib/keyless/time.ts";
import { Contract } from "./contract.ts";
import type { Node } from "./node.ts";
import { hasTimedOut, poll } from "./polling.ts";
import { quantity } from "./wire.ts";

const SPOKE_POOL = parseAbi([
  "function deposit(bytes32 depositor, bytes32 recipient, bytes32 inputToken, bytes32 outputToken, uint256 inputAmount, uint256 outputAmount, uint256 destinationChainId, bytes32 exclusiveRelayer, uint32 quoteTimestamp, uint32 fillDeadline, uint32 exclusivityParameter, bytes message) payable",
  "function getV3RelayHash((bytes32 depositor, bytes32 recipient, bytes32 exclusiveRelayer, bytes32 inputToken, bytes32 outputToken, uint256 inputAmount, uint256 outputAmount, uint256 originChainId, uint256 depositId, uint32 fillDeadline, uint32 exclusivityDeadline, bytes message) relay) view returns (bytes32)",
  "function fillStatuses(bytes32 relayHash) view returns (uint256)",
  "event FundsDeposited(bytes32 inputToken, bytes32 outputToken, uint256 inputAmount, uint256 outputAmount, uint256 indexed destinationChainId, uint256 indexed depositId, uint32 quoteTimestamp, uint32 fillDeadline, uint32 exclusivityDeadline, bytes32 indexed depositor, bytes32 recipient, bytes32 exclusiveRelayer, bytes message)",
  "event FilledRelay(bytes32 inputToken, bytes32 outputToken, uint256 inputAmount, uint256 outputAmount, uint256 repaymentChainId, uint256 indexed originChainId, uint256 indexed depositId, uint32 fillDeadline, uint32 exclusivityDeadline, bytes32 exclusiveRelayer, bytes32 indexed relayer, bytes32 depositor, bytes32 recipient, bytes32 messageHash, (bytes32, bytes32, uint256, uint8) execution)",
  "error DepositsArePaused()",
  "error InvalidExclusiveRelayer()",
  "error InvalidFillDeadline()",
  "error InvalidOutputToken()",
  "error InvalidQuoteTimestamp()",
  "error MsgValueDoesNotMatchInputAmount()",
]);

const FILLED = 2n;

export type Relay = AbiParametersToPrimitiveTypes<ExtractAbiFunction<typeof SPOKE_POOL, "getV3RelayHash">["inputs"]>[0];

export const spokePoolAt = (node: Node, address: Hex): Contract<typeof SPOKE_POOL> =>
  new Contract(node, address, SPOKE_POOL);

export const word = (hex: Hex): Hex => `0x${hex.slice(2).toLowerCase().padStart(64, "0")}`;

/** Waits until the destination's own pool says that this very relay is filled. */
export async function awaitFill(node: Node, address: Hex, relay: Relay, signal: AbortSignal): Promise<void> {
  const pool = spokePoolAt(node, address);
  let complaint = "";
  async function look(): Promise<"filled" | "expired" | undefined> {
    const block = await node.block(Math.max((await node.height()) - node.endpoint.confirmations + 1, 0));
    const status = await pool.read("fillStatuses", [await pool.read("getV3RelayHash", [relay])], block.number);
    if (status === FILLED) return "filled";
    return block.timestamp > relay.fillDeadline ? "expired" : undefined;
  }
  const [deposit, deadline] = [`the deposit ${relay.depositId}`, utcText(relay.fillDeadline * 1000)];
  const end = await poll(look, signal, ({ message }) => (complaint = ` (${message})`)).catch((error: unknown) => {
    if (!hasTimedOut(signal)) throw error;
    throw new Failure(`${deposit} is made, and not yet filled${complaint}; relayers have until ${deadline}`, {
      type: "TimeoutError",
      hint: "resume this run to go on waiting, as a new one would deposit again",
    });
  });
  if (end === "expired") {
    throw new Failure(`${deposit} was not filled by ${deadline}, so a refund is due to its depositor`, {
      hint: "Across pays it on the chain of the deposit; this step will not deposit again",
    });
  }
}

const MATCHED = [
  "inputToken",
  "outputToken",
  "inputAmount",
  "outputAmount",
  "fillDeadline",
  "exclusivityDeadline",
  "exclusiveRelayer",
  "depositor",
  "recipient",
] as const;

/** Anyone can fill a relay that has our deposit's id and other data. Null when the node will not say. */
export async function findFill(node: Node, address: Hex, relay: Relay, since: number): Promise<Hex | null> {
  const pool = spokePoolAt(node, address);
  const signatures = SPOKE_POOL.filter((item) => item.name === "FilledRelay").map((item) =>
    keccak256(signatureOf(item)),
  );
  const query = {
    address: [address],
    topics: [signatures, word(quantity(relay.originChainId)), word(quantity(relay.depositId))],
  };
  try {
    const last = await node.height();
    for (let from = since; from <= last;) {
      const { logs, through } = await node.logs(query, from, last);
      const found = logs.find((log) =>
        pool
          .events("FilledRelay", [log])
          .some((fill) => BigInt(fill.messageHash) === 0n && MATCHED.every((key) => fill[key] === relay[key])),
      );
      if (found) return found.transactionHash;
      from = through + 1;
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
  }
  return null;
}
