import type { FunctionDefinition } from "../../model/function.ts";
import { COLLECTION_FUNCTIONS } from "./functions/collections.ts";
import { TEXT_FUNCTIONS } from "./functions/text.ts";

/** All that `FN` holds. */
export const FUNCTIONS: readonly FunctionDefinition[] = [...TEXT_FUNCTIONS, ...COLLECTION_FUNCTIONS];
