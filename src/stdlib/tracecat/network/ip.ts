import { parseAddress } from "../../../model/address-range.ts";
import { describeValue } from "../../../model/type-faults.ts";
import { Failure } from "../../../source/errors.ts";

export interface Family {
  readonly version: number;
  readonly bits: number;
  /** An address as a number; undefined for any other text. */
  readonly parse: (text: string) => bigint | undefined;
}

export interface Network {
  readonly first: bigint;
  readonly size: bigint;
}

const LONGEST_IPV6 = 45;

function parseIpv4(text: string): bigint | undefined {
  const address = parseAddress(text);
  return address === undefined ? undefined : BigInt(address);
}

function parseIpv6(text: string): bigint | undefined {
  const address = /^([^%]+)(?:%[^%/]+)?$/.exec(text)?.[1];
  if (address === undefined || address.length > LONGEST_IPV6) return undefined;
  // A dotted tail stands for the last two groups.
  const tailStart = address.lastIndexOf(":") + 1;
  const tail = parseIpv4(address.slice(tailStart));
  const halves = (tail === undefined ? address : `${address.slice(0, tailStart)}0:0`).split("::");
  const [before = [], after = []] = halves.map((half) => (half === "" ? [] : half.split(":")));
  const skipped = 8 - before.length - after.length;
  if (halves.length > 2 || (halves.length === 2 ? skipped < 1 : skipped !== 0)) return undefined;
  const groups = [...before, ...Array<string>(skipped).fill("0"), ...after];
  if (!groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return undefined;
  return BigInt(`0x${groups.map((group) => group.padStart(4, "0")).join("")}`) + (tail ?? 0n);
}

export const IPV4: Family = { version: 4, bits: 32, parse: parseIpv4 };
export const IPV6: Family = { version: 6, bits: 128, parse: parseIpv6 };

export function addressOf(text: string, { version, parse }: Family): bigint {
  const address = parse(text);
  if (address === undefined) throw new Failure(`${describeValue(text)} is not an IPv${version} address`);
  return address;
}

/** How many addresses a prefix length spans or, for IPv4, a netmask or host mask. */
function sizeOf(suffix: string, family: Family): bigint | undefined {
  if (/^\d+$/.test(suffix))
    return Number(suffix) <= family.bits ? 1n << BigInt(family.bits - Number(suffix)) : undefined;
  const mask = family === IPV4 ? parseIpv4(suffix) : undefined;
  return mask === undefined ? undefined : [(1n << 32n) - mask, mask + 1n].find((size) => (size & (size - 1n)) === 0n);
}

export function networkOf(text: string, family: Family): Network {
  const [, host = "", suffix] = /^([^/]*)(?:\/(.*))?$/s.exec(text) ?? [];
  const [first, size] = [family.parse(host), suffix === undefined ? 1n : sizeOf(suffix, family)];
  if (first === undefined || size === undefined)
    throw new Failure(`${describeValue(text)} is not an IPv${family.version} network`);
  if (first % size === 0n) return { first, size };
  throw new Failure(`${describeValue(text)} has host bits set`, {
    hint: "write the network's first address before the `/`",
  });
}

export const isInNetwork = (address: bigint, { first, size }: Network): boolean =>
  address >= first && address < first + size;
