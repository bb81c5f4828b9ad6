import { KDL_STARTER } from "./kdl.ts";
import { KEYLESS_STARTER } from "./keyless.ts";
import type { Starter } from "./starter.ts";
import { TRACECAT_STARTER } from "./tracecat.ts";

/** By dialect. */
export const STARTERS: Readonly<Record<string, Starter>> = {
  kdl: KDL_STARTER,
  keyless: KEYLESS_STARTER,
  tracecat: TRACECAT_STARTER,
};
