import type { FunctionDefinition } from "../../model/function.ts";
import { ADDRESS_FUNCTIONS } from "./functions/addresses.ts";
import { DICT_FUNCTIONS } from "./functions/dicts.ts";
import { ENCODING_FUNCTIONS } from "./functions/encodings.ts";
import { FORMAT_FUNCTIONS } from "./functions/formats.ts";
import { INDICATOR_FUNCTIONS } from "./functions/indicators.ts";
import { GET_INTERACTION } from "./functions/interaction.ts";
import { LIST_FUNCTIONS } from "./functions/lists.ts";
import { LOGIC_FUNCTIONS } from "./functions/logic.ts";
import { TEXT_FUNCTIONS } from "./functions/text.ts";
import { TIME_READING_FUNCTIONS } from "./functions/time-reading.ts";
import { TIME_FUNCTIONS } from "./functions/time.ts";

/** All that `FN` holds. */
export const FUNCTIONS: readonly FunctionDefinition[] = [
  ...TEXT_FUNCTIONS,
  ...ENCODING_FUNCTIONS,
  ...LOGIC_FUNCTIONS,
  ...LIST_FUNCTIONS,
  ...DICT_FUNCTIONS,
  ...FORMAT_FUNCTIONS,
  ...TIME_FUNCTIONS,
  ...TIME_READING_FUNCTIONS,
  ...ADDRESS_FUNCTIONS,
  ...INDICATOR_FUNCTIONS,
  GET_INTERACTION,
];
