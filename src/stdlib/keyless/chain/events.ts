import type { AbiEvent, AbiEventParameter } from "abitype";
import { pureAction } from "../../../model/action.ts";
import type { Hex, LogFilter } from "../../../model/chain-order.ts";
import { readItems } from "../../../model/misfit.ts";
import type { LogSettings } from "../../../model/trigger.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { suggest } from "../../../source/suggest.ts";
import { dictEntries, isDict } from "../../../value/dict.ts";
import { jsonKey } from "../../../value/json-write.ts";
import { isList, type Value } from "../../../value/value.ts";
import { NUMBER_OR_TEXT, wholeNumberOf } from "../types.ts";
import { toAbiValue } from "./abi-values.ts";
import { itemOf } from "./abi.ts";
import { hasAddressShape } from "./addresses.ts";
import { amountOf } from "./amounts.ts";
import { confirmationsOf } from "./chains.ts";
import { abiIn, contractIn } from "./contracts.ts";
import { known, orUnknown } from "./knowing.ts";
import { ABI, NAME_OR_RESOURCE, ON_CHAIN, optional } from "./parameters.ts";
import { Reading } from "./reading.ts";

const POLL_SECONDS = 4;

const listed = (value: Value): readonly Value[] => (isList(value) ? value : [value]);

function eventOf(step: Reading): AbiEvent {
  const abi = abiIn(step);
  return step.required("event", (_, text) => {
    const event = itemOf("event", String(text), abi);
    if (event.anonymous) throw new Failure(`\`${event.name}\` is anonymous, so its logs cannot be told from others`);
    return event;
  });
}

function wantedOf(args: Value, { name: event, inputs }: AbiEvent): LogFilter["wanted"] {
  const names = inputs.map(({ name }, index) => name || String(index));
  const given = isDict(args) ? dictEntries(args).map(([key, value]) => [jsonKey(key), value] as const) : [];
  const options = readItems(given, (value, name) => {
    const input = inputs[names.indexOf(name)];
    if (input) return [name, optionsOf(`args.${name}`, value, input)] as const;
    throw new Failure(`\`${event}\` has no argument \`${name}\``, suggest(name, names));
  });
  const byName = new Map(options);
  return names.map((name) => byName.get(name));
}

function addressesOf(step: Reading, value: Value): Hex[] {
  if (listed(value).length === 0) throw new Failure("`contract_address` is an empty list");
  if (!isList(value)) return [contractIn(step, value)];
  // A fault of the chain's is not each address's.
  step.chain();
  const addresses = readItems(value.entries(), (each) => orUnknown(() => contractIn(step, each)));
  return known(addresses).filter(hasAddressShape);
}

function optionsOf(place: string, value: Value, input: AbiEventParameter): unknown[] {
  const isCompound = /^tuple|\]$/.test(input.type);
  if (isCompound && input.indexed) throw new Failure(`\`${place}\` is logged only as a hash`);
  if (isCompound) return [toAbiValue(place, value, input)];
  if (listed(value).length === 0) throw new Failure(`\`${place}\` is an empty list, which nothing matches`);
  return readItems(listed(value).entries(), (option) => toAbiValue(place, option, input));
}

/** All but the way to the node, which only a server needs. */
export const watchOf = (step: Reading): Omit<LogSettings, "endpoint"> =>
  step.gather<Omit<LogSettings, "endpoint">>({
    filter: () =>
      step.gather<LogFilter>({
        addresses: () => step.itemwise("contract_address", (_, value) => addressesOf(step, value)),
        event: () => eventOf(step),
        wanted() {
          const event = eventOf(step);
          return step.itemwise("args", (_, args) => wantedOf(args, event), {});
        },
      }),
    confirmations() {
      const chain = step.chain();
      return step.optional("confirmations", confirmationsOf) ?? chain.confirmations;
    },
    fromBlock: () =>
      step.optional("from_block", (name, value) => wholeNumberOf(name, value, 0, Number.MAX_SAFE_INTEGER)),
    pause: () => Math.ceil(Number(step.required("poll", amountOf, POLL_SECONDS)) * 1000),
  });

export const CONTRACT_EVENT = pureAction({
  name: "event",
  help: "Starts a run for each log of a contract.",
  params: {
    contract_address: {
      type: t.union(NAME_OR_RESOURCE, t.list(t.any)),
      help: "An address or a token, or a list of them.",
    },
    event: { type: t.str, help: "A signature, or a name in `abi`." },
    abi: optional(ABI, "A JSON ABI, signatures, or a `.json` file beside the workflow."),
    args: optional(t.dict(), "For each argument that matters, the value wanted, or a list of them."),
    confirmations: optional(NUMBER_OR_TEXT, "Blocks needed, counting the log's own. By default the chain's."),
    from_block: optional(NUMBER_OR_TEXT, "Where the first arming starts. By default the next block."),
    poll: { type: NUMBER_OR_TEXT, default: POLL_SECONDS, help: "Seconds between polls." },
    ...ON_CHAIN,
  },
  review: (given, surroundings) => new Reading(given, surroundings).findings(watchOf),
  run: () => null,
});
