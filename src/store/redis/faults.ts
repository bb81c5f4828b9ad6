import { codeOf, messageOf } from "../../source/errors.ts";
import { MASK } from "../../value/mask.ts";
import { StoreUnavailable } from "../store.ts";
import type { RedisAddress } from "./address.ts";
import { FORMAT } from "./format.ts";

const CHECK_ADDRESS = "see that Redis is running there";

/** By a system error's code, or the words of Redis or its client. */
const FAULTS: readonly (readonly [sign: RegExp, reason: string, hint: string])[] = [
  [/ECONNREFUSED/, "the connection was refused", CHECK_ADDRESS],
  [/ENOTFOUND|EAI_AGAIN/, "its host name is not known", "check the URL"],
  [/ETIMEDOUT|timed out|Socket timeout/, "it does not answer", `${CHECK_ADDRESS}, and whether it wants rediss://`],
  [/WRONGPASS/, "the user name or password is wrong", "write them as redis://USER:PASSWORD@HOST"],
  [/NOAUTH/, "it asks for a password", "write it as redis://:PASSWORD@HOST, best in WFLOW_QUEUE"],
  [
    /SELF_SIGNED|UNABLE_TO_VERIFY|UNABLE_TO_GET_ISSUER/,
    "its certificate is not trusted",
    "name its authority's file in NODE_EXTRA_CA_CERTS",
  ],
  [/ERR_SSL_WRONG_VERSION|ERR_SSL_PACKET/, "it does not speak TLS", "write redis:// in place of rediss://"],
  [/DB index/, "it has no database of that number", "check the end of the URL"],
  [/\bOOM\b/, "it is out of memory", "raise its maxmemory; `wflow runs prune` removes old runs"],
  [/NOREPLICAS/, "it has too few replicas to take writes", "bring a replica back, or lower min-replicas-to-write"],
  [/MISCONF/, "it cannot write to its disk", "its own log says why"],
  [/READONLY/, "it is a read-only replica", "give the URL of the primary"],
  [
    /ECONNRESET|EPIPE|onnection (?:is )?close|max retries|isn't writeable/,
    "the connection was lost",
    `${CHECK_ADDRESS}, and whether it wants rediss://`,
  ],
];

export const unusable = ({ name }: RedisAddress, reason: string, hint?: string): StoreUnavailable =>
  new StoreUnavailable(`cannot use Redis at ${name}: ${reason}`, { hint });

export const otherFormat = (address: RedisAddress, format: string): StoreUnavailable =>
  unusable(
    address,
    `its store has format ${format}, and this wflow knows only ${FORMAT}`,
    "use the wflow that wrote it, or another database",
  );

/** A fault of Redis or the network in plain words, which never hold the password. */
export function explainFault(error: unknown, address: RedisAddress): StoreUnavailable {
  if (error instanceof StoreUnavailable) return error;
  const message = messageOf(error);
  const format = /^FORMAT (\S+)/.exec(message)?.[1];
  if (format) return otherFormat(address, format);
  const [, reason, hint] = FAULTS.find(([sign]) => sign.test(`${codeOf(error)} ${message}`)) ?? [];
  return unusable(address, reason ?? (address.password ? message.replaceAll(address.password, MASK) : message), hint);
}
