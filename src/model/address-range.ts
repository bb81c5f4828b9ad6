/** IPv4 addresses, as numbers, from `first` to `last`. */
export interface AddressRange {
  readonly first: number;
  readonly last: number;
}

const OCTET = String.raw`(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const ADDRESS = new RegExp(`^${OCTET}\\.${OCTET}\\.${OCTET}\\.${OCTET}$`);

/** Undefined for anything but four decimal octets. A leading zero is refused, as some read it as octal. */
export function parseAddress(text: string): number | undefined {
  return ADDRESS.exec(text)
    ?.slice(1)
    .reduce((sum, octet) => sum * 256 + Number(octet), 0);
}

/** One address, or a CIDR range whose host bits are dropped. */
export function parseAddressRange(text: string): AddressRange | undefined {
  const [, host = "", prefix = "32"] = /^([^/]*)(?:\/(3[0-2]|[12]?\d))?$/.exec(text.trim()) ?? [];
  const address = parseAddress(host);
  if (address === undefined) return undefined;
  const size = 2 ** (32 - Number(prefix));
  const first = address - (address % size);
  return { first, last: first + size - 1 };
}

export const isInRanges = (address: number | undefined, ranges: readonly AddressRange[]): boolean =>
  address !== undefined && ranges.some(({ first, last }) => address >= first && address <= last);
