import { codeOf, messageOf } from "../source/errors.ts";
import { formatDuration } from "../source/wording.ts";

const CAUSES: Readonly<Record<string, string>> = {
  EAI_AGAIN: "the host's name could not be looked up",
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was reset",
  EHOSTUNREACH: "the host cannot be reached",
  ENETUNREACH: "the network cannot be reached",
  ENOTFOUND: "the host's name was not found",
  EPIPE: "the server closed the connection early",
  ERR_SSL_WRONG_VERSION_NUMBER: "the server does not speak TLS on that port",
  ERR_SSL_TLSV13_ALERT_CERTIFICATE_REQUIRED: "the server wants a client certificate",
  ERR_TLS_CERT_ALTNAME_INVALID: "the server's certificate is for another host",
  UND_ERR_HEADERS_OVERFLOW: "the answer's headers are larger than the limit of 100 KiB",
  UND_ERR_PRX_CONN: "the proxy closed the connection early",
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: "the server closed the connection early",
  UND_ERR_SOCKET: "the server closed the connection early",
};

const LONGEST_TIMER = 2 ** 31 - 1;

/** A time-out as sockets take it. To them 0 means none, and too much means 1. */
export const socketTimeout = (milliseconds: number): number =>
  Math.min(Math.max(Math.ceil(milliseconds), 1), LONGEST_TIMER);

export const timedOut = (milliseconds: number): string => `timed out after ${formatDuration(milliseconds)}`;

/** Why a connection failed, in plain words. */
export function networkCause(error: unknown, timeout: number, code = codeOf(error) ?? ""): string {
  if (code === "ETIMEDOUT" || code.endsWith("_TIMEOUT")) return timedOut(timeout);
  const known = CAUSES[code];
  if (known) return known;
  // OpenSSL's message is a line of its own log, and Node's may end in advice about its own flags.
  if (error instanceof Error && "library" in error && "reason" in error) return `TLS failed: ${String(error.reason)}`;
  const message = messageOf(error).trim();
  if (!/CERT|UNABLE_TO_VERIFY/.test(code)) return message || code;
  return `the server's certificate is not trusted: ${message.replace(/;.*/s, "")}`;
}
