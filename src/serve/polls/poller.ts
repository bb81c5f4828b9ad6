import type { TriggerOf } from "../../model/trigger.ts";
import { Cancellation, Cancelled, startTimer } from "../../runtime/cancellation.ts";
import { RealEffects } from "../../runtime/effects/real.ts";
import { Failure } from "../../source/errors.ts";
import { formatDuration } from "../../source/wording.ts";
import { memberOf } from "../../stdlib/keyless/selectors.ts";
import { digestOf } from "../../store/digest.ts";
import { Records } from "../../store/records.ts";
import { writeJson } from "../../value/json-write.ts";
import { isList, type Value } from "../../value/value.ts";
import type { Services } from "../arming.ts";
import { faultEntry } from "../log.ts";
import type { Published } from "../published.ts";

const POLL_TIMEOUT = 30_000;

/** Asks for new events again and again, from the cursor in the store. Each event's id starts one run ever. */
export class Poller {
  readonly #trigger: TriggerOf<"poll">;
  readonly #workflow: Published;
  readonly #services: Services;
  readonly #effects: RealEffects;
  readonly #key: string;
  readonly #cancellation = new Cancellation();
  readonly #polling: Promise<void>;

  constructor(trigger: TriggerOf<"poll">, workflow: Published, services: Services) {
    this.#trigger = trigger;
    this.#workflow = workflow;
    this.#services = services;
    this.#effects = new RealEffects(services.host);
    this.#key = `${workflow.program.workflow.id}/${trigger.name}`;
    this.#polling = this.#keepPolling();
  }

  stop(): Promise<void> {
    this.#cancellation.cancel(new Cancelled("the trigger is disarmed"));
    return this.#polling;
  }

  async #keepPolling(): Promise<void> {
    const { host, log } = this.#services;
    const { name, pause } = this.#trigger;
    while (!this.#cancellation.reason) {
      try {
        await this.#poll();
      } catch (error) {
        if (this.#cancellation.reason) return;
        const workflow = this.#workflow.program.workflow.id;
        const entry = faultEntry("poll-failed", `${workflow}: cannot poll the event \`${name}\``, error);
        log.write({ ...entry, message: this.#effects.masker.text(entry.message), recurs: true, fields: { workflow } });
      }
      await host.sleep(pause, this.#cancellation.signal).catch(() => {});
    }
  }

  /** The cursor moves only once all its events have runs, so that none is lost; their marks keep any from running twice. */
  async #poll(): Promise<void> {
    const { store } = this.#services;
    const [cursors, seen] = [new Records(store, "poll"), new Records(store, "event")];
    // With other parameters it is another feed, to which the old cursor means nothing.
    const cursorKey = `${this.#key}/${digestOf(writeJson(this.#trigger.args))}`;
    const stored = await cursors.get(cursorKey);
    const polled = await this.#ask(this.#workflow.program.language.readJson(stored ?? "null"));
    const events = memberOf(polled, "events");
    for (const event of isList(events) ? events : []) {
      const mark = `${this.#key}/${digestOf(String(memberOf(event, "id")))}`;
      if ((await seen.get(mark)) !== undefined) continue;
      const firing = { trigger: "event", payload: memberOf(event, "payload") } as const;
      await this.#workflow.start([firing], ([run]) => seen.swapping(mark, undefined, run));
    }
    const cursor = memberOf(polled, "cursor");
    if (cursor !== undefined && writeJson(cursor) !== stored) await cursors.swap(cursorKey, stored, writeJson(cursor));
  }

  async #ask(cursor: Value): Promise<Value> {
    const { name, args, poll } = this.#trigger;
    const attempt = new Cancellation(this.#cancellation);
    const stop = startTimer(POLL_TIMEOUT, () =>
      attempt.cancel(new Failure(`timed out after ${formatDuration(POLL_TIMEOUT)}`)),
    );
    try {
      return await this.#effects.perform({
        runId: this.#key,
        ref: name,
        address: name,
        attempt: 1,
        action: poll(cursor),
        args,
        environment: this.#workflow.program.workflow.environment,
        captured: false,
        printing: {},
        signal: attempt.signal,
      });
    } finally {
      stop();
      attempt.close();
    }
  }
}
