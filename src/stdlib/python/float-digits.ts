import { checkTextLength } from "../../value/size.ts";
import { fractionOf, roundedQuotient } from "./exact.ts";

/** Decimal digits of a double that is finite and not negative. Ties go to even, where `toFixed` takes them up. */

/** `size` times ten to `power`, rounded, from the double's exact value. */
function scaled(size: number, power: number): bigint {
  const [top, bottom] = fractionOf(size);
  return roundedQuotient(top * 10n ** BigInt(Math.max(power, 0)), bottom * 10n ** BigInt(Math.max(-power, 0)));
}

/** No double has more digits than this after its point, so the rest are zeros. */
const EXACT_PLACES = 1100;

function digitsAt(size: number, power: number): string {
  checkTextLength(power);
  return String(scaled(size, Math.min(power, EXACT_PLACES))) + "0".repeat(Math.max(power - EXACT_PLACES, 0));
}

const withPoint = (digits: string, places: number, keepPoint: boolean): string =>
  places > 0 ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits + (keepPoint ? "." : "");

/** `%f` */
export const fixedDigits = (size: number, places: number, keepPoint = false): string =>
  withPoint(digitsAt(size, places).padStart(places + 1, "0"), places, keepPoint);

/** `%e` */
export function exponentDigits(size: number, places: number, keepPoint = false): string {
  let exponent = Number(size.toExponential(20).split("e")[1]);
  let digits = digitsAt(size, places - exponent).padStart(places + 1, "0");
  if (digits.length > places + 1) [digits, exponent] = [digits.slice(0, -1), exponent + 1];
  return `${withPoint(digits, places, keepPoint)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

/** `%g`, which writes an exponent from `largeExponent` up. */
export function generalDigits(size: number, precision: number, keepZeros = false, largeExponent?: number): string {
  const significant = Math.max(keepZeros ? precision : Math.min(precision, EXACT_PLACES), 1);
  const scientific = exponentDigits(size, significant - 1, keepZeros);
  const exponent = Number(scientific.split("e")[1]);
  const text =
    exponent >= -4 && exponent < (largeExponent ?? significant)
      ? fixedDigits(size, significant - 1 - exponent, keepZeros)
      : scientific;
  return keepZeros || !text.includes(".") ? text : text.replace(/\.?0*(?=e|$)/, "");
}
