import type { Arguments } from "../../../model/action.ts";
import type { EffectContext } from "../../../model/effects.ts";
import { NOWHERE } from "../../../model/surroundings.ts";
import { Failure } from "../../../source/errors.ts";
import type { Chain } from "./chains.ts";
import { Fault } from "./knowing.ts";
import { Reading } from "./reading.ts";

/** The chain whose node `rpc_call` asks; undefined when it has a `url`. */
export function chainAsked(step: Reading): Chain | undefined {
  if (step.given("url") === undefined) return step.chain();
  const other = ["chain", "chainId"].find((name) => step.given(name) !== undefined);
  if (other) throw new Fault(new Failure(`\`url\` and \`${other}\` exclude each other`), other);
  return undefined;
}

/** A chain's node is asked nothing before it has shown its chain id. */
export async function urlAsked(
  args: Arguments,
  { host, signal, surroundings = NOWHERE }: EffectContext,
): Promise<string> {
  const endpoint = chainAsked(new Reading(args, surroundings))?.endpoint;
  if (!endpoint) return String(args["url"]);
  await host.chains.connect(endpoint, signal);
  return endpoint.url.href;
}
