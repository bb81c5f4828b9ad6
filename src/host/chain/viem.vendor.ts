export {
  decodeAbiParameters,
  decodeErrorResult,
  decodeFunctionResult,
  encodeAbiParameters,
  encodeFunctionData,
  encodePacked,
  parseEventLogs,
  parseTransaction,
} from "viem";
export { signTransaction } from "viem/accounts";
