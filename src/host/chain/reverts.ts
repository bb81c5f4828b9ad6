import { type Abi, parseAbi } from "abitype";
import { decodeErrorResult } from "viem";
import type { Hex } from "../../model/chain-order.ts";
import { Failure } from "../../source/errors.ts";
import type { Refusal } from "./rpc.ts";

/** The contract refused the call, as opposed to the node. */
export class Reverted extends Failure {}

/** Those of ERC-6093, and of OpenZeppelin's vault and access rules. */
const COMMON_ERRORS = parseAbi([
  "error ERC20InsufficientBalance(address sender, uint256 balance, uint256 needed)",
  "error ERC20InsufficientAllowance(address spender, uint256 allowance, uint256 needed)",
  "error ERC20InvalidReceiver(address receiver)",
  "error ERC4626ExceededMaxDeposit(address receiver, uint256 assets, uint256 max)",
  "error ERC4626ExceededMaxRedeem(address owner, uint256 shares, uint256 max)",
  "error SafeERC20FailedOperation(address token)",
  "error OwnableUnauthorizedAccount(address account)",
  "error EnforcedPause()",
]);

export function revertOf({ isRevert, reason, data }: Refusal, contract: Hex, abi: Abi = []): Reverted | undefined {
  if (!isRevert) return undefined;
  return new Reverted(`the call to ${contract} reverts: ${data && data !== "0x" ? decode(data, abi) : reason}`);
}

function decode(data: Hex, abi: Abi): string {
  try {
    const { errorName, args = [] } = decodeErrorResult({ data, abi: [...abi, ...COMMON_ERRORS] });
    return errorName === "Error" ? String(args[0]) : `${errorName}(${args.map(String).join(", ")})`;
  } catch {
    return `the error ${data.slice(0, 10)}, which the ABI does not declare`;
  }
}
