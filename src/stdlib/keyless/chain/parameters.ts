import type { ActionParameter } from "../../../model/action.ts";
import { t, type Type } from "../../../model/type.ts";
import { NUMBER, NUMBER_OR_TEXT } from "../types.ts";

/** A resource can also be given as `${{ resources.name }}`, which is a dict. */
export const CHAIN = t.union(t.str, t.int, t.dict());
export const NAME_OR_RESOURCE = t.union(t.str, t.dict());
export const ABI = t.union(t.str, t.list(t.any), t.dict());

export const optional = (type: Type, help: string): ActionParameter => ({ type, default: null, help });

export const VALUE: ActionParameter = { type: NUMBER_OR_TEXT, help: "The amount, in whole tokens." };

export const TOKEN: ActionParameter = {
  type: NAME_OR_RESOURCE,
  default: "native",
  help: "A token resource, a symbol, an address, or `native` for the chain's coin.",
};

export const ON_CHAIN = {
  chain: optional(CHAIN, "A name or an id. By default the token's, the signer's, or the only chain resource."),
  chainId: optional(CHAIN, "Another spelling of `chain`."),
};

export const SENDER = {
  // Of any type, so that no message about its type quotes a key.
  from: optional(t.any, "A signer, its address or a private key. By default the file's only signer."),
  confirmations: optional(
    NUMBER_OR_TEXT,
    "Blocks to wait for, counting the transaction's own. By default the chain's.",
  ),
};

export const receiptWith = (outputs: Readonly<Record<string, Type>>): Type =>
  t.object(
    Object.entries({
      tx_hash: t.str,
      chain: t.str,
      chain_id: t.int,
      from: t.str,
      block_number: t.int,
      gas_used: t.int,
      fee: NUMBER,
      ...outputs,
    }),
  );
