import type { Exchange, Token } from "../../../model/chain-order.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { NUMBER_OR_TEXT } from "../types.ts";
import { after, durationOf, shareOf } from "./amounts.ts";
import type { Chain } from "./chains.ts";
import { Fault } from "./knowing.ts";
import { optional } from "./parameters.ts";
import { uniswapOn, wrappedOn } from "./protocols.ts";
import type { Parts, Reading } from "./reading.ts";

/** A percentage is text. A number is let in only so that it can be refused with the reason. */
export const LIMITS = {
  slippage: { type: NUMBER_OR_TEXT, default: "0.5%", help: "How far the swap may fall short of its quote." },
  min_out: optional(NUMBER_OR_TEXT, "The least to receive, in whole tokens."),
  max_price_impact: { type: NUMBER_OR_TEXT, default: "5%", help: "How far the swap itself may move the rate." },
  deadline: { type: t.str, default: "20 minutes", help: "How long after the latest block the swap may be mined." },
};

export const limitsOf = (step: Reading): Parts<Pick<Exchange, "slippage" | "maxPriceImpact" | "deadline">> => ({
  slippage: () => step.required("slippage", shareOf, LIMITS.slippage.default),
  maxPriceImpact: () => step.required("max_price_impact", shareOf, LIMITS.max_price_impact.default),
  deadline: () => Math.ceil(after(0, step.required("deadline", durationOf, LIMITS.deadline.default)) / 1000),
});

export function exchangeOf(step: Reading, chain: () => Chain, sold: () => Token, bought: () => Token): Exchange {
  return step.gather<Exchange>({
    ...limitsOf(step),
    toToken: bought,
    minOut: () => step.optionalAmount("min_out", bought),
    uniswap() {
      const addresses = [sold().address, bought().address];
      if (addresses[0] === addresses[1]) throw new Fault(new Failure("the two tokens are the same"), "to_token");
      const wrapped = wrappedOn(chain());
      return addresses.every((address) => address === null || address === wrapped) ? undefined : uniswapOn(chain());
    },
  });
}
