import { Failure, tryOrFailure } from "../../source/errors.ts";
import { parseExact } from "../../value/decimal.ts";
import { isFloat } from "../../value/number.ts";
import { type ScalarRules, yaml12 } from "../yaml/scalars.ts";

/** YAML 1.2, but that no address becomes a number and no amount a float. What no exact number can hold is text. */
export const exactScalars: ScalarRules = (text) => {
  if (text.startsWith("0x")) return text;
  const value = yaml12(text);
  if (!isFloat(value)) return value;
  const exact = /\d/.test(text) ? tryOrFailure(() => parseExact(text)) : text;
  return exact instanceof Failure ? text : exact;
};
