import type { SwapOrder } from "../../../model/chain-order.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { NUMBER } from "../types.ts";
import { BRIDGE_TIMEOUT, bridgeOrder } from "./bridge.ts";
import { type Chain, homeOf } from "./chains.ts";
import { exchangeOf, LIMITS } from "./exchange.ts";
import { blaming, orUnknown } from "./knowing.ts";
import { NAME_OR_RESOURCE, ON_CHAIN, optional, receiptWith, SENDER, VALUE } from "./parameters.ts";
import { ifSound, type Reading, readingIn } from "./reading.ts";
import { resourcesOf } from "./resource.ts";
import { baseUnitsOf, chainShown, ON_CHAIN_TIMEOUT, sendingAction } from "./sending.ts";
import { tokenResource } from "./tokens.ts";

/** The chain of `to_token`, when the two tokens are resources on different chains. */
function farChain(step: Reading): Chain | undefined {
  if (resourcesOf(step.surroundings, "token").length < 2) return undefined;
  const [near, far] = ["from_token", "to_token"].map((name) => {
    const resource = blaming(name, () => tokenResource(step.given(name), step.surroundings));
    return resource && homeOf(resource);
  });
  return near && far && !near.is(far) ? far : undefined;
}

/** Tokens that only a run knows may be any two of the file's. */
function mayCross(step: Reading): boolean {
  const tokens = resourcesOf(step.surroundings, "token");
  const chains = ifSound(() => new Set(tokens.flatMap((token) => homeOf(token)?.name ?? [])));
  return ifSound(() => farChain(step) !== undefined) ?? (chains === undefined || chains.size > 1);
}

export const swap = sendingAction({
  name: "swap",
  help: "Sells an exact amount of one token for another on Uniswap v3. Between chains it is a `bridge`.",
  params: {
    from_token: { type: NAME_OR_RESOURCE, help: "The token to sell." },
    to_token: { type: NAME_OR_RESOURCE, help: "The token to buy." },
    value: VALUE,
    to: optional(t.str, "Who receives it. By default the sender; required between chains."),
    refund_address: optional(t.str, "Who is refunded between chains. On one chain it is only checked."),
    ...LIMITS,
    ...ON_CHAIN,
    ...SENDER,
  },
  returns: receiptWith({ to: t.str, amount_in: NUMBER, amount_out: NUMBER }),
  headline: ["value", "from_token"],
  timeoutIn: (surroundings) => (mayCross(readingIn(surroundings)) ? BRIDGE_TIMEOUT : ON_CHAIN_TIMEOUT),
  order(step) {
    const far = farChain(step);
    if (far && step.given("to") === undefined) throw new Failure(`a swap to the chain \`${far.name}\` needs \`to\``);
    if (far) return bridgeOrder(step, () => far);
    const [token, toToken] = [() => step.token("from_token"), () => step.token("to_token")];
    const { refundTo: _onlyChecked, ...order } = step.gather<SwapOrder & { refundTo: string }>({
      kind: () => "swap",
      ...step.base(),
      token,
      value: () => step.amount("value", token),
      to: () => step.recipient("to", token, toToken),
      refundTo: () => step.recipient("refund_address", token),
      exchange: () => exchangeOf(step, () => step.chain(), token, toToken),
    });
    return order;
  },
  shows: (step) => ({
    ...chainShown(step),
    to_chain: ifSound(() => farChain(step))?.name,
    to: orUnknown(() => step.recipient("to")),
    base_units: baseUnitsOf(step, () => step.token("from_token")),
  }),
});
