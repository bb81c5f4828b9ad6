import type { AbiFunction } from "abitype";
import { effectAction } from "../../../model/action.ts";
import type { CallOrder, ContractCall, Hex } from "../../../model/chain-order.ts";
import { t } from "../../../model/type.ts";
import { dictEntries, dictOf } from "../../../value/dict.ts";
import { RESPONSE, shapeResponse } from "../selectors.ts";
import { NUMBER_OR_TEXT } from "../types.ts";
import { toAbiValues } from "./abi-values.ts";
import { itemOf } from "./abi.ts";
import { addressOf, hasAddressShape } from "./addresses.ts";
import { amountOf, COIN_DECIMALS, toBaseUnits } from "./amounts.ts";
import type { Chain } from "./chains.ts";
import { abiIn, contractIn } from "./contracts.ts";
import { blaming, known, orUnknown } from "./knowing.ts";
import { ABI, NAME_OR_RESOURCE, ON_CHAIN, optional, receiptWith, SENDER } from "./parameters.ts";
import { ifSound, type Parts, Reading, readingIn } from "./reading.ts";
import type { KeyReader } from "./resource.ts";
import { chainShown, ON_CHAIN_TIMEOUT, send, shownWith } from "./sending.ts";

function functionOf(step: Reading): AbiFunction {
  const abi = abiIn(step);
  return step.required("function", (_, text) => itemOf("function", String(text), abi));
}

const onlyReads = (step: Reading): boolean => ["view", "pure"].includes(functionOf(step).stateMutability);

function sends(step: Reading): boolean {
  const mode = known(step.given("mode"));
  return mode === undefined ? !onlyReads(step) : mode === "send";
}

const weiOf: KeyReader<bigint> = (name, value) =>
  toBaseUnits(amountOf(name, value, { mayBeZero: true }), { decimals: COIN_DECIMALS, symbol: "the native coin" });

const callParts = (step: Reading): Parts<ContractCall> => ({
  contract: () => step.required("contract_address", (_, value) => contractIn(step, value)),
  function: () => functionOf(step),
  abi: () => (abiIn(step) ?? []).filter(({ type }) => type === "event" || type === "error"),
  args() {
    const { inputs } = functionOf(step);
    return step.itemwise("args", (name, given) => toAbiValues(name, given, inputs), []);
  },
  wei: () => step.required("value", weiOf, 0),
});

const orderOf = (step: Reading): CallOrder =>
  step.gather<CallOrder>({ kind: () => "call", ...step.base(), ...callParts(step) });

/** A read needs no signer. A simulation is made from the one that would send, if there is one. */
function callerOf(step: Reading): Hex | undefined {
  const from = known(step.given("from"));
  if (from === undefined) return onlyReads(step) ? undefined : ifSound(() => step.from());
  return hasAddressShape(from) ? blaming("from", () => addressOf("from", from)) : step.from();
}

const queryOf = (step: Reading): { chain: Chain; from: Hex | undefined; call: ContractCall } =>
  step.gather({
    chain: () => step.chain(),
    from: () => callerOf(step),
    call: () => step.gather<ContractCall>(callParts(step)),
  });

const read = (step: Reading): unknown => (ifSound(() => sends(step)) ? orderOf(step) : queryOf(step));

export const contractCall = effectAction({
  name: "contract_call",
  help: "Reads from a contract, or sends it a transaction.",
  effect: "chain",
  params: {
    contract_address: { type: NAME_OR_RESOURCE, help: "An address, or a token's name." },
    function: { type: t.str, help: "A name, `name(types)` for an overload, or a whole signature." },
    abi: optional(ABI, "A JSON ABI, signatures, or a `.json` file beside the workflow."),
    args: { type: t.union(t.list(t.any), t.dict()), default: [], help: "The arguments. Integers are base units." },
    value: { type: NUMBER_OR_TEXT, default: 0, help: "Whole native coins to send along." },
    mode: optional(t.enum("read", "send"), "`read` only simulates. By default `view` and `pure` functions are read."),
    response: RESPONSE,
    ...ON_CHAIN,
    ...SENDER,
  },
  returns: receiptWith({ result: t.any, events: t.list(t.dict()) }),
  headline: ["function"],
  timeout: ON_CHAIN_TIMEOUT,
  maySend: (surroundings) => ifSound(() => sends(readingIn(surroundings))) !== false,
  review: (given, surroundings) => new Reading(given, surroundings).findings(read),
  resolve(given, surroundings) {
    const step = new Reading(given, surroundings);
    orUnknown(() => read(step));
    const mode = orUnknown(() => (sends(step) ? "send" : "read"));
    const from = orUnknown(() => (sends(step) ? step.from() : callerOf(step)));
    return shownWith(given, { ...chainShown(step), from, mode, abi: undefined });
  },
  async perform({ mode, response }, context) {
    const step = readingIn(context.surroundings);
    if (mode === "read") {
      const { chain, from, call } = queryOf(step);
      const result = await (await context.host.chains.connect(chain.endpoint, context.signal)).call(call, from);
      return shapeResponse(response, { result }, result);
    }
    const outputs = await send(() => orderOf(step), context);
    const shaped = shapeResponse(response, outputs, outputs["result"] ?? null);
    return dictOf([...dictEntries(shaped), ["tx_hash", outputs["tx_hash"] ?? null]]);
  },
});
