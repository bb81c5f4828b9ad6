import type { Commits } from "./commits.ts";
import type { Connection } from "./connection.ts";
import { KEYS } from "./format.ts";

/**
 * Shows that one handle lives, and tells whether others do. Leases also run out while Redis is away, stalled or full,
 * so a silence proves nothing until Redis has been listening for a whole lease.
 */
export class Presence {
  readonly #connection: Connection;
  readonly #commits: Commits;
  readonly #lease: number;
  #heartbeat: NodeJS.Timeout | undefined;
  #heardAt = 0;
  /** When Redis last heard us after a gap in our beats. */
  #heardAgainAt = -Infinity;

  constructor(connection: Connection, commits: Commits, lease: number) {
    this.#connection = connection;
    this.#commits = commits;
    this.#lease = lease;
    connection.watch((fault) => {
      if (!fault && this.#heartbeat) void this.#beat();
    });
  }

  /** From now on, until it is closed. */
  keepUp(): void {
    if (this.#heartbeat) return;
    this.#heardAt = performance.now();
    this.#heartbeat = setInterval(() => void this.#beat(), this.#lease / 4).unref();
  }

  async isAlive(owner: string): Promise<boolean> {
    const listenedFor = this.#listenedFor;
    if (await this.#connection.ask((client) => client.exists(KEYS.owner + owner))) return true;
    // A handle that has closed leaves no receipt.
    const lease = await this.#connection.ask((client) => client.hget(KEYS.receipt + owner, "lease"));
    return Math.min(listenedFor, this.#listenedFor) < Number(lease);
  }

  async close(): Promise<void> {
    if (!this.#heartbeat) return;
    clearInterval(this.#heartbeat);
    this.#heartbeat = undefined;
    await this.#commits.settle();
    const { owner } = this.#commits;
    // If Redis is away, they expire.
    await this.#connection.client.del(KEYS.owner + owner, KEYS.receipt + owner).catch(() => {});
  }

  /** For how long Redis has taken writes without a break, as far as this handle can tell. */
  get #listenedFor(): number {
    if (this.#heartbeat && this.#isInGap) return 0;
    return performance.now() - Math.max(this.#connection.upSince, this.#heardAgainAt);
  }

  /** A shorter break makes no lease run out. */
  get #isInGap(): boolean {
    return performance.now() - this.#heardAt > this.#lease / 2;
  }

  /** Any commit renews its owner's lease. */
  async #beat(): Promise<void> {
    if (!(await this.#commits.add([]).catch(() => false))) return;
    if (this.#isInGap) this.#heardAgainAt = performance.now();
    this.#heardAt = performance.now();
  }
}
