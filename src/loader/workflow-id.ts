const BASE_62 = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const HEX = /^wf-[\da-f]{32}$/i;
const SHORT = /^wf_[\da-zA-Z]{22}$/;

/** One spelling for an id, which may be a UUID, `wf-` and hex digits, or `wf_` and base 62. Other text stays as it is. */
export function canonicalId(text: string): string {
  if (UUID.test(text)) return `wf-${text.replaceAll("-", "").toLowerCase()}`;
  if (HEX.test(text)) return text.toLowerCase();
  if (!SHORT.test(text)) return text;
  const value = Array.from(text.slice("wf_".length)).reduce(
    (sum, digit) => sum * 62n + BigInt(BASE_62.indexOf(digit)),
    0n,
  );
  return `wf-${value.toString(16).padStart(32, "0")}`;
}
