import { Failure } from "../../source/errors.ts";

export interface RedisAddress {
  /** The URL less its user and password. Nothing else of an address is ever printed. */
  readonly name: string;
  readonly host: string;
  readonly port: number;
  readonly database: number;
  readonly usesTls: boolean;
  readonly username: string | undefined;
  readonly password: string | undefined;
}

const USUAL_PORT = 6379;

/** `source` names where the text came from. A fault never quotes the text, as any part of it may be the password. */
export function parseRedisAddress(text: string, source: string): RedisAddress {
  const url = URL.parse(text.trim());
  const isRedis = url !== null && /^rediss?:$/.test(url.protocol) && url.hostname !== "";
  if (!isRedis || !/^\/?\d{0,9}$/.test(url.pathname + url.search + url.hash)) {
    throw new Failure(`${source} is not the URL of a Redis`, {
      hint: "write redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS; in a password, write / ? # as %2F %3F %23",
    });
  }
  const [port, database] = [Number(url.port || USUAL_PORT), Number(url.pathname.slice(1))];
  return {
    name: `${url.protocol}//${url.hostname}:${port}${database === 0 ? "" : `/${database}`}`,
    host: url.hostname.replace(/^\[(.+)\]$/, "$1"),
    port,
    database,
    usesTls: url.protocol === "rediss:",
    username: decode(url.username),
    password: decode(url.password),
  };
}

/** A `%` that starts no escape stands for itself. */
const decode = (text: string): string | undefined =>
  process.getBuiltinModule("node:querystring").unescape(text) || undefined;
