import { COMMON } from "./common.ts";
import type { Explanations } from "./explanation.ts";
import { INTEGRATIONS } from "./integrations.ts";
import { KDL } from "./kdl.ts";
import { KEYLESS } from "./keyless.ts";
import { TRACECAT } from "./tracecat.ts";

/** A test runs each example, and fails when a code has none. */
export const EXPLANATIONS: Explanations = { ...COMMON, ...KDL, ...TRACECAT, ...KEYLESS, ...INTEGRATIONS };
