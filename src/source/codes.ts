import { COMMON_CODES } from "./codes/common.ts";
import type { CodeDefinition } from "./codes/definition.ts";
import { INTEGRATION_CODES } from "./codes/integrations.ts";
import { KDL_CODES } from "./codes/kdl.ts";
import { KEYLESS_CODES } from "./codes/keyless.ts";
import { TRACECAT_CODES } from "./codes/tracecat.ts";
import { TYPE_CODES } from "./codes/types.ts";

export type { Severity } from "./codes/definition.ts";

/** Every diagnostic code. Scripts and `allow` comments name them, so a code is never renamed. */
export const CODES = {
  ...COMMON_CODES,
  ...KDL_CODES,
  ...TRACECAT_CODES,
  ...KEYLESS_CODES,
  ...TYPE_CODES,
  ...INTEGRATION_CODES,
} satisfies Record<string, CodeDefinition>;

export type Code = keyof typeof CODES;

export const isCode = (name: string): name is Code => Object.hasOwn(CODES, name);

export const isAllowable = (code: Code): boolean => CODES[code].allowable;
