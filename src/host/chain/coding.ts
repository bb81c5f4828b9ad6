import type { Abi, AbiEvent, AbiFunction, AbiParameter } from "abitype";
import { decodeAbiParameters, encodeAbiParameters } from "viem";
import type { ContractCall, Hex, LogFilter } from "../../model/chain-order.ts";
import { Failure } from "../../source/errors.ts";
import { byName, fromAbiValue, fromAbiValues } from "../../stdlib/keyless/chain/abi-values.ts";
import { isHashed, signatureOf } from "../../stdlib/keyless/chain/abi.ts";
import { keccak256 } from "../../stdlib/keyless/chain/keys.ts";
import type { Dict } from "../../value/dict.ts";
import type { Value } from "../../value/value.ts";
import type { Log } from "./answers.ts";
import type { Call, LogQuery } from "./node.ts";

/** Calls and logs by an ABI that a workflow gives. */

/** Without names, every struct is coded from and to an array. */
const unnamed = (parameter: AbiParameter): AbiParameter =>
  "components" in parameter
    ? { type: parameter.type, components: parameter.components.map(unnamed) }
    : { type: parameter.type };

function encode(parameters: readonly AbiParameter[], values: readonly unknown[]): Hex {
  try {
    return encodeAbiParameters(parameters.map(unnamed), values);
  } catch {
    throw new Failure(`values of the types (${parameters.map(({ type }) => type).join(", ")}) cannot be encoded`);
  }
}

function decode(parameters: readonly AbiParameter[], data: Hex): readonly unknown[] | undefined {
  try {
    return parameters.length === 0 ? [] : decodeAbiParameters(parameters.map(unnamed), data);
  } catch {
    return undefined;
  }
}

export function callOf({ contract, function: called, abi, args, wei }: ContractCall): Call {
  const selector = keccak256(signatureOf(called)).slice(2, 10);
  return { to: contract, data: `0x${selector}${encode(called.inputs, args).slice(2)}`, value: wei, abi };
}

export function resultOf(called: AbiFunction, data: Hex): Value {
  const { outputs } = called;
  const values = decode(outputs, data);
  if (!values) throw new Failure(`what \`${signatureOf(called)}\` returns is not of the types that the ABI declares`);
  if (outputs.length > 1) return fromAbiValues(values, outputs);
  return outputs[0] ? fromAbiValue(values[0], outputs[0]) : null;
}

const topicOf = (event: AbiEvent): Hex => keccak256(signatureOf(event));

/** Undefined for a log of another event, such as an NFT's `Transfer`, which has a token's signature. */
export function argumentsIn(log: Log, event: AbiEvent): Dict | undefined {
  const [signature, ...topics] = log.topics;
  const plain = event.inputs.filter(({ indexed }) => !indexed);
  if (signature !== topicOf(event) || topics.length + plain.length !== event.inputs.length) return undefined;
  const fromData = [...(decode(plain, log.data) ?? [])];
  const values = event.inputs.map((input) => {
    if (!input.indexed) return fromData.shift();
    const topic = topics.shift() ?? "0x";
    return isHashed(input) ? topic : decode([input], topic)?.[0];
  });
  return values.includes(undefined) ? undefined : byName(values, event.inputs);
}

export function eventsIn(logs: readonly Log[], abi: Abi): Value[] {
  const events = abi.filter((item) => item.type === "event");
  return logs.flatMap((log) => {
    for (const event of events) {
      const args = argumentsIn(log, event);
      if (args) return [{ event: event.name, address: log.address, args }];
    }
    return [];
  });
}

function topicFor(input: AbiParameter, value: unknown): Hex {
  if (input.type === "bytes") return keccak256(Buffer.from(String(value).slice(2), "hex"));
  return input.type === "string" ? keccak256(String(value)) : encode([input], [value]);
}

export function queryOf({ addresses, event, wanted }: LogFilter): LogQuery {
  const topics = event.inputs.flatMap((input, index) =>
    input.indexed ? [wanted[index]?.map((value) => topicFor(input, value)) ?? null] : [],
  );
  return { address: addresses, topics: [topicOf(event), ...topics] };
}

/** A node can select only by the indexed arguments. This tests the others. */
export function hasWantedData({ event, wanted }: LogFilter, log: Log): boolean {
  const plain = event.inputs.flatMap((input, index) => (input.indexed ? [] : { input, wanted: wanted[index] }));
  const values = decode(
    plain.map(({ input }) => input),
    log.data,
  );
  return plain.every(
    ({ input, wanted: options }, at) =>
      !options || (values && options.some((option) => encode([input], [option]) === encode([input], [values[at]]))),
  );
}
