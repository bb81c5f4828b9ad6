import { defineFunction, param } from "../../../model/function.ts";
import { describeValue } from "../../../model/type-faults.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { normalizeEmail } from "../network/indicators.ts";
import { addressOf, IPV4, IPV6, isInNetwork, networkOf } from "../network/ip.ts";
import { isPublicV4, isPublicV6 } from "../network/public-ranges.ts";
import { ofText } from "./signatures.ts";

const ip = param("ip", t.str);

const VERSIONS = [
  { family: IPV4, isPublic: isPublicV4, example: "10.0.0.0/8" },
  { family: IPV6, isPublic: isPublicV6, example: "fd00::/8" },
];

export const ADDRESS_FUNCTIONS = [
  defineFunction({
    name: "check_ip_version",
    help: "4 or 6. Anything but an IP address is an error.",
    params: [ip],
    returns: t.int,
    run(text) {
      const family = [IPV4, IPV6].find(({ parse }) => parse(text) !== undefined);
      if (!family) throw new Failure(`${describeValue(text)} is not an IP address`);
      return family.version;
    },
  }),
  ...VERSIONS.flatMap(({ family, isPublic, example }) => [
    defineFunction({
      name: `ipv${family.version}_in_subnet`,
      help: `Whether an IPv${family.version} address is in a network such as \`${example}\`.`,
      params: [ip, param("subnet", t.str)],
      returns: t.bool,
      run: (text, subnet) => isInNetwork(addressOf(text, family), networkOf(subnet, family)),
    }),
    defineFunction({
      name: `ipv${family.version}_is_public`,
      help: `Whether an IPv${family.version} address is outside the private and reserved ranges.`,
      params: [ip],
      returns: t.bool,
      run: (text) => isPublic(addressOf(text, family)),
    }),
  ]),
  ofText("normalize_email", t.str, "An e-mail address in lower case, less any `+tag`.", normalizeEmail),
];
