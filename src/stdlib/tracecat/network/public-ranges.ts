import { type Family, IPV4, IPV6, isInNetwork, networkOf } from "./ip.ts";

/** IANA's special-purpose ranges that are not globally reachable, as Python's `ipaddress` has them. */

function anyOf(family: Family, ...ranges: string[]): (address: bigint) => boolean {
  const networks = ranges.map((range) => networkOf(range, family));
  return (address) => networks.some((network) => isInNetwork(address, network));
}

const isReservedV4 = anyOf(
  IPV4,
  "0.0.0.0/8",
  "10.0.0.0/8",
  "100.64.0.0/10",
  "127.0.0.0/8",
  "169.254.0.0/16",
  "172.16.0.0/12",
  "192.0.0.0/24",
  "192.0.2.0/24",
  "192.168.0.0/16",
  "198.18.0.0/15",
  "198.51.100.0/24",
  "203.0.113.0/24",
  "240.0.0.0/4",
);
const isExemptV4 = anyOf(IPV4, "192.0.0.9", "192.0.0.10");

const isReservedV6 = anyOf(
  IPV6,
  "::",
  "::1",
  "64:ff9b:1::/48",
  "100::/64",
  "2001::/23",
  "2001:db8::/32",
  "2002::/16",
  "fc00::/7",
  "fe80::/10",
);
const isExemptV6 = anyOf(IPV6, "2001:1::1", "2001:1::2", "2001:3::/32", "2001:4:112::/48", "2001:20::/27");
const isMappedV4 = anyOf(IPV6, "::ffff:0:0/96");

export const isPublicV4 = (address: bigint): boolean => !isReservedV4(address) || isExemptV4(address);

export const isPublicV6 = (address: bigint): boolean =>
  isMappedV4(address) ? isPublicV4(BigInt.asUintN(32, address)) : !isReservedV6(address) || isExemptV6(address);
