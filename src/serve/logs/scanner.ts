import type { ChainReader, ContractEvent } from "../../model/host/chains.ts";
import type { TriggerOf } from "../../model/trigger.ts";
import { Cancellation, Cancelled, startTimer } from "../../runtime/cancellation.ts";
import { digestOf } from "../../store/digest.ts";
import { Records } from "../../store/records.ts";
import type { Change } from "../../store/store.ts";
import type { Services } from "../arming.ts";
import { faultEntry } from "../log.ts";
import type { Firing, Published } from "../published.ts";
import { advanced, type Cursor, nextBlock } from "./cursor.ts";

const WIDEST_RANGE = 2000;
const RUNS_A_COMMIT = 200;
const LONGEST_PAUSE = 60_000;
/** A node that does not answer must not hold up the server's other triggers. */
const PATIENCE_AT_START = 5000;

/** Scans a chain for one trigger's logs. Any number of servers may: the store lets each log start one run. */
export class Scanner {
  readonly #trigger: TriggerOf<"logs">;
  readonly #workflow: Published;
  readonly #services: Services;
  readonly #cursors: Records;
  readonly #seen: Records;
  readonly #key: string;
  readonly #cancellation = new Cancellation();
  #scanning: Promise<void> | undefined;
  #range = WIDEST_RANGE;

  constructor(trigger: TriggerOf<"logs">, workflow: Published, services: Services) {
    this.#trigger = trigger;
    this.#workflow = workflow;
    this.#services = services;
    this.#cursors = new Records(services.store, "log-cursor");
    this.#seen = new Records(services.store, "log");
    const { addresses, event, wanted } = trigger.filter;
    const inputs = event.inputs.map(({ type, indexed = false }) => [type, indexed]);
    const filter = JSON.stringify([addresses.toSorted(), event.name, inputs, wanted], (_, value: unknown) =>
      typeof value === "bigint" ? String(value) : value,
    );
    this.#key = `${workflow.program.workflow.id}/${trigger.endpoint.id}/${digestOf(filter)}`;
  }

  /** Settles once there is a cursor, from when on no log is missed, or once the first try at that has failed. */
  async start(): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    this.#scanning = this.#keepScanning(resolve);
    const callOff = startTimer(PATIENCE_AT_START, resolve);
    await promise;
    callOff();
  }

  async stop(): Promise<void> {
    this.#cancellation.cancel(new Cancelled("the trigger is disarmed"));
    await this.#scanning;
  }

  async #keepScanning(onTried: () => void): Promise<void> {
    const { host, log } = this.#services;
    const { endpoint, pause } = this.#trigger;
    const { signal } = this.#cancellation;
    let chain: ChainReader | undefined;
    for (let failures = 0; !signal.aborted;) {
      try {
        chain ??= await host.chains.connect(endpoint, signal);
        await this.#begin(chain);
        onTried();
        while (await this.#scan(chain));
        failures = 0;
      } catch (error) {
        if (signal.aborted) return;
        // Whatever answers next must show its chain id again.
        [chain, failures] = [undefined, failures + 1];
        const workflow = this.#workflow.program.workflow.id;
        const entry = faultEntry("poll-failed", `${workflow}: cannot read logs on \`${endpoint.name}\``, error);
        log.write({ ...entry, recurs: true, fields: { workflow } });
        onTried();
      }
      await host.sleep(Math.max(Math.min(pause * 2 ** failures, LONGEST_PAUSE), pause), signal).catch(() => {});
    }
  }

  async #begin(chain: ChainReader): Promise<void> {
    if ((await this.#cursors.get(this.#key)) !== undefined) return;
    const cursor: Cursor = { first: this.#trigger.fromBlock ?? (await chain.height()) + 1, marks: [] };
    await this.#cursors.swap(this.#key, undefined, JSON.stringify(cursor));
  }

  /** One range of blocks. Whether there may be more to do at once. */
  async #scan(chain: ChainReader): Promise<boolean> {
    const stored = await this.#cursors.get(this.#key);
    if (stored === undefined) return false;
    const cursor = JSON.parse(stored) as Cursor;
    const last = (await chain.height()) - this.#trigger.confirmations + 1;
    // A block's hash covers all before it, so if this one is the same afterwards, all that was read is of one chain.
    const tip = last < 0 ? undefined : await chain.hashOf(last);
    if (tip === undefined || tip === cursor.marks[0]?.hash) return false;
    const from = await nextBlock(cursor, chain);
    if (from > last) return false;
    const to = Math.min(from + this.#range - 1, last);
    const { events, through } = await chain.events(this.#trigger.filter, from, to);
    this.#range = through < to ? through - from + 1 : Math.min(this.#range * 2, WIDEST_RANGE);
    const hash = await chain.hashOf(through);
    if (hash === undefined || (await chain.hashOf(last)) !== tip) return false;
    const moved = JSON.stringify(advanced(cursor, { number: through, hash }));
    return (await this.#startRuns(events, this.#cursors.swapping(this.#key, stored, moved))) && through < last;
  }

  /** The cursor moves with the last of its runs. False when another server has been quicker. */
  async #startRuns(events: readonly ContractEvent[], move: readonly Change[]): Promise<boolean> {
    // After a reorganisation a log has another block and index, but the same place among its transaction's own.
    const marked = [...Map.groupBy(events, ({ transaction }) => transaction)].flatMap(([transaction, own]) =>
      own.map((event, place) => ({ event, mark: `${this.#key}/${transaction}/${place}` })),
    );
    const runs = await Promise.all(marked.map(({ mark }) => this.#seen.get(mark)));
    const fresh = marked.filter((_, index) => runs[index] === undefined);
    if (fresh.length === 0) return this.#services.store.commit(move);
    while (fresh.length > 0) {
      const batch = fresh.splice(0, RUNS_A_COMMIT);
      const started = await this.#workflow.start(
        batch.map(({ event }) => this.#firingOf(event)),
        (ids) => [
          ...batch.flatMap(({ mark }, at) => this.#seen.swapping(mark, undefined, ids[at])),
          ...(fresh.length === 0 ? move : []),
        ],
      );
      if (!started) return false;
    }
    return true;
  }

  #firingOf({ block, transaction, logIndex, address, args }: ContractEvent): Firing {
    const { endpoint, filter } = this.#trigger;
    const place = { block_number: block.number, block_hash: block.hash, tx_hash: transaction, log_index: logIndex };
    const payload = { chain: endpoint.name, chain_id: endpoint.id, address, event: filter.event.name, args, ...place };
    return { trigger: "event", payload };
  }
}
