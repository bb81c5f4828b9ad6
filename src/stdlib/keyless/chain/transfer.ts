import type { Token, TransferOrder } from "../../../model/chain-order.ts";
import { t } from "../../../model/type.ts";
import { NUMBER } from "../types.ts";
import { orUnknown } from "./knowing.ts";
import { ON_CHAIN, receiptWith, SENDER, TOKEN, VALUE } from "./parameters.ts";
import { ifSound } from "./reading.ts";
import { baseUnitsOf, chainShown, sendingAction } from "./sending.ts";

export const transfer = sendingAction({
  name: "transfer",
  help: "Sends a token, or the chain's native coin.",
  params: { to: { type: t.str, help: "An address or a signer." }, value: VALUE, token: TOKEN, ...ON_CHAIN, ...SENDER },
  returns: receiptWith({ to: t.str, token: t.str, value: NUMBER }),
  headline: ["value", "token"],
  order(step) {
    const token = (): Token => step.token("token");
    return step.gather<TransferOrder>({
      kind: () => "transfer",
      ...step.base(),
      token,
      to: () => step.required("to", () => step.recipient("to", token)),
      value: () => step.amount("value", token),
    });
  },
  shows: (step) => ({
    ...chainShown(step),
    to: orUnknown(() => step.recipient("to")),
    token: ifSound(() => step.token("token"))?.symbol ?? step.given("token"),
    base_units: baseUnitsOf(step, () => step.token("token")),
  }),
});
