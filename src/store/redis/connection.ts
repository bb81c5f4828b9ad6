import { Redis, type RedisOptions } from "ioredis";
import { messageOf } from "../../source/errors.ts";
import type { StoreUnavailable } from "../store.ts";
import type { RedisAddress } from "./address.ts";
import { explainFault, otherFormat, unusable } from "./faults.ts";
import { FORMAT, KEYS } from "./format.ts";
import { type ScriptAnswers, SCRIPTS } from "./scripts.ts";

const PATIENCE = 5000;
const RECONNECT_PAUSE = 250;

export type Word = string | number;

/** The fields of `INFO`. */
export type Info = ReadonlyMap<string, string>;

const isReplica = (info: Info): boolean => info.get("role") === "slave";

/** BullMQ makes a second connection from ours, to block on. */
class Client extends Redis {
  /**
   * It must connect by itself, as BullMQ gives up for good when a first try of its own fails. And it must always have a
   * listener: BullMQ may reopen it after closing it, and ioredis prints the stack of an error that nobody hears.
   */
  override readonly duplicate = ((overrides?: Partial<RedisOptions>) =>
    new Redis({ ...this.options, ...overrides, lazyConnect: false }).on("error", () => {})) as Redis["duplicate"];
}

/**
 * A connection on which nothing waits for a Redis that is away, and nothing is sent twice unasked. It comes back by
 * itself, for as long as that takes, and so do its duplicates.
 */
export class Connection {
  readonly address: RedisAddress;
  readonly client: Redis;
  /** Since when Redis has been up, or in reach again, on the clock of `performance.now`. */
  upSince = 0;
  readonly #listeners: ((fault: StoreUnavailable | undefined) => void)[] = [];
  #lastError: unknown;
  #isAway = false;
  #isClosed = false;

  private constructor(address: RedisAddress) {
    const { host, port, database, usesTls, username, password } = address;
    const servername = process.getBuiltinModule("node:net").isIP(host) ? undefined : host;
    this.address = address;
    this.client = new Client({
      host,
      port,
      db: database,
      username,
      password,
      tls: usesTls ? { servername } : undefined,
      protocol: 2,
      lazyConnect: true,
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      connectTimeout: PATIENCE,
      commandTimeout: PATIENCE,
      socketTimeout: 2 * PATIENCE,
      maxLoadingRetryTime: RECONNECT_PAUSE,
      retryStrategy: () => (this.#isClosed ? null : RECONNECT_PAUSE),
      // After a failover the name leads to the new primary.
      reconnectOnError: (error) => {
        if (!error.message.includes("READONLY")) return false;
        this.#lastError = error;
        return true;
      },
    });
    for (const [name, lua] of Object.entries(SCRIPTS)) this.client.defineCommand(name, { lua, numberOfKeys: 0 });
    this.client.on("error", (error) => (this.#lastError = error));
    this.client.on("reconnecting", () => this.#setAway(true));
    this.client.on("ready", () => void (this.#isAway && this.#welcomeBack()));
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

  async info(): Promise<Info> {
    const text = await this.ask((client) => client.info());
    return new Map(text.matchAll(/^(\w+):(.*)/gm).map(([, name = "", value = ""]) => [name, value]));
  }

  /** Undefined when Redis will not tell, as on many hosted services. */
  async setting(name: string): Promise<string | undefined> {
    const answer = await this.ask((client) =>
      client.config("GET", name).catch((error: unknown) => {
        if (/^(?:ERR|NOPERM)\b/.test(messageOf(error))) return [];
        throw error;
      }),
    );
    return (answer as string[])[1];
  }

  close(): void {
    this.#isClosed = true;
    this.#listeners.length = 0;
    this.client.disconnect();
  }

  async #introduce(): Promise<void> {
    const { address, client } = this;
    await client.connect();
    // The client only reports a database that does not exist, and goes on in the first.
    if (this.#lastError) throw this.#lastError;
    const info = await this.info();
    this.upSince = performance.now() - Number(info.get("uptime_in_seconds") ?? 0) * 1000;
    if (isReplica(info)) throw new Error("READONLY");
    if (info.get("cluster_enabled") === "1")
      throw unusable(address, "it is part of a cluster", "wflow needs a single primary");
    const format = await client.get(KEYS.format);
    if (format !== null && format !== String(FORMAT)) throw otherFormat(address, format);
  }

  /** Until its name leads to a primary again, Redis is still away. */
  async #welcomeBack(): Promise<void> {
    const info = await this.info().catch(() => undefined);
    if (info && !isReplica(info)) this.#setAway(false);
    else if (this.client.status === "ready" && !this.#isClosed) this.client.disconnect(true);
  }

  #setAway(isAway: boolean): void {
    if (isAway === this.#isAway) return;
    this.#isAway = isAway;
    if (!isAway) [this.upSince, this.#lastError] = [performance.now(), undefined];
    const fault = isAway ? explainFault(this.#lastError ?? "Connection is closed", this.address) : undefined;
    for (const listener of this.#listeners) listener(fault);
  }
}
