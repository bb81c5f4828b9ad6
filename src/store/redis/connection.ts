import type { RedisOptions } from "ioredis";
import type { StoreUnavailable } from "../store.ts";
import type { RedisAddress } from "./address.ts";
import { explainFault, otherFormat, unusable } from "./faults.ts";
import { FORMAT, KEYS } from "./format.ts";
import { Redis } from "./redis.vendor.ts";
import { type ScriptAnswers, SCRIPTS } from "./scripts.ts";

const PATIENCE = 5000;
const RECONNECT_PAUSE = 250;

export type Word = string | number;

/** As both ioredis and BullMQ take them. */
type ClientOptions = Omit<RedisOptions, "replyMapping" | "retryStrategy"> & { retryStrategy(): number };

/** What all our connections share. Each comes back by itself, for as long as that takes. */
export function clientOptions({ host, port, database, usesTls, username, password }: RedisAddress): ClientOptions {
  const servername = process.getBuiltinModule("node:net").isIP(host) ? undefined : host;
  return {
    host,
    port,
    db: database,
    username,
    password,
    tls: usesTls ? { servername } : undefined,
    protocol: 2,
    connectTimeout: PATIENCE,
    maxLoadingRetryTime: RECONNECT_PAUSE,
    retryStrategy: () => RECONNECT_PAUSE,
    // After a failover the name leads to the new primary.
    reconnectOnError: ({ message }: Error) => message.startsWith("READONLY"),
  };
}

/** A connection on which nothing waits for a Redis that is away, and nothing is sent twice unasked. */
export class Connection {
  readonly address: RedisAddress;
  readonly client: Redis;
  /** When it last came back after being lost. */
  returnedAt = -Infinity;
  readonly #listeners: ((fault: StoreUnavailable | undefined) => void)[] = [];
  #lastError: unknown;
  #isAway = false;

  private constructor(address: RedisAddress) {
    this.address = address;
    this.client = new Redis({
      ...clientOptions(address),
      lazyConnect: true,
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      commandTimeout: PATIENCE,
      socketTimeout: 2 * PATIENCE,
    });
    for (const [name, lua] of Object.entries(SCRIPTS)) this.client.defineCommand(name, { lua, numberOfKeys: 0 });
    this.client.on("error", (error) => (this.#lastError = error));
    this.client.on("reconnecting", () => this.#setAway(true));
    this.client.on("ready", () => this.#setAway(false));
  }

  static async open(address: RedisAddress): Promise<Connection> {
    const connection = new Connection(address);
    try {
      await connection.#introduce();
      return connection;
    } catch (error) {
      connection.close();
      throw explainFault(connection.#lastError ?? error, address);
    }
  }

  watch(listener: (fault: StoreUnavailable | undefined) => void): void {
    this.#listeners.push(listener);
  }

  async ask<T>(question: (client: Redis) => Promise<T>): Promise<T> {
    try {
      return await question(this.client);
    } catch (error) {
      throw explainFault(this.#isAway ? (this.#lastError ?? error) : error, this.address);
    }
  }

  script<Name extends keyof typeof SCRIPTS>(name: Name, words: readonly Word[]): Promise<ScriptAnswers[Name]> {
    // `defineCommand` has made each script a method.
    type Scripted = Record<Name, (words: readonly Word[]) => Promise<ScriptAnswers[Name]>>;
    return this.ask((client) => (client as unknown as Scripted)[name](words));
  }

  /** The fields of `INFO`, which hosted services allow where they refuse `CONFIG`. */
  async info(): Promise<Map<string, string>> {
    const text = await this.ask((client) => client.info());
    return new Map(text.matchAll(/^(\w+):(.*)/gm).map(([, name = "", value = ""]) => [name, value]));
  }

  close(): void {
    this.#listeners.length = 0;
    this.client.disconnect();
  }

  async #introduce(): Promise<void> {
    const { address, client } = this;
    await client.connect();
    // The client only reports a database that does not exist, and goes on in the first.
    if (this.#lastError) throw this.#lastError;
    if ((await this.info()).get("cluster_enabled") === "1")
      throw unusable(address, "it is part of a cluster", "wflow needs a single primary");
    const format = await client.get(KEYS.format);
    if (format !== null && format !== String(FORMAT)) throw otherFormat(address, format);
  }

  #setAway(isAway: boolean): void {
    if (isAway === this.#isAway) return;
    this.#isAway = isAway;
    if (!isAway) [this.returnedAt, this.#lastError] = [performance.now(), undefined];
    const fault = isAway ? explainFault(this.#lastError ?? "Connection is closed", this.address) : undefined;
    for (const listener of this.#listeners) listener(fault);
  }
}
