import { latestSlot, nextSlot, slotsAfter, slotText } from "../../model/schedule/slots.ts";
import type { ScheduleSettings } from "../../model/trigger.ts";
import { plural } from "../../source/wording.ts";
import type { Services } from "../arming.ts";
import { faultEntry } from "../log.ts";
import type { Published } from "../published.ts";
import { readCursor } from "./cursor.ts";

/** Timers stand still while the machine sleeps, and know nothing of a clock that is set, so the clock is read often. */
const LONGEST_NAP = 10_000;
/** A slot that a running server notices later than this was slept through. */
const GREATEST_DELAY = 60_000;
const MOST_COUNTED = 1000;

/** Starts a run at each slot of one schedule. The cursor in the store decides which server gets a slot. */
export class Ticker {
  readonly #key: string;
  readonly #settings: ScheduleSettings;
  readonly #workflow: Published;
  readonly #services: Pick<Services, "store" | "log">;
  /** Slots up to this instant have been dealt with. It never goes back, though the clock may. */
  #reached = 0;
  #timer: NodeJS.Timeout | undefined;
  #ticking: Promise<void> | undefined;
  #isStopped = false;

  constructor(key: string, settings: ScheduleSettings, workflow: Published, services: Pick<Services, "store" | "log">) {
    this.#key = key;
    this.#settings = settings;
    this.#workflow = workflow;
    this.#services = services;
  }

  /** Goes on from where `stop` left off or, without that, from now. Gives the next slot. */
  async start(leftOff: number | undefined): Promise<number | undefined> {
    this.#reached = leftOff ?? Date.now();
    try {
      if (leftOff === undefined) await this.#accountForDowntime();
    } catch (error) {
      // The store may well be back by the next slot.
      this.#services.log.write(faultEntry("slot-failed", `${this.#title} cannot tell which slots it missed`, error));
    }
    this.#nap();
    return nextSlot(this.#settings.schedule, this.#reached);
  }

  async stop(): Promise<number> {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    await this.#ticking;
    return this.#reached;
  }

  #nap(): void {
    const slot = nextSlot(this.#settings.schedule, this.#reached);
    if (slot === undefined || this.#isStopped) return;
    const wake = (): void => void (this.#ticking = this.#tick().then(() => this.#nap()));
    this.#timer = setTimeout(wake, Math.min(Math.max(slot - Date.now(), 0), LONGEST_NAP));
  }

  /** Of the slots that have come, only the latest may run, so that there is never a burst. */
  async #tick(): Promise<void> {
    const { schedule, catchesUp } = this.#settings;
    const now = Date.now();
    const slot = latestSlot(schedule, this.#reached, now);
    if (slot === undefined) return;
    const runs = catchesUp || now - slot <= GREATEST_DELAY;
    const hasMissed = !runs || nextSlot(schedule, this.#reached) !== slot;
    this.#reached = slot;
    try {
      if (hasMissed) await this.#reportMissed(runs ? slot - 1 : slot);
      if (runs) await this.#take(slot);
    } catch (error) {
      this.#services.log.write(faultEntry("slot-failed", `${this.#title} started no run for ${slotText(slot)}`, error));
    }
  }

  async #accountForDowntime(): Promise<void> {
    const { schedule, catchesUp } = this.#settings;
    const { position } = await readCursor(this.#services.store, this.#key);
    const late = position && catchesUp ? latestSlot(schedule, position.seen, this.#reached) : undefined;
    if (late === undefined) await this.#reportMissed(this.#reached);
    else this.#reached = position?.seen ?? this.#reached;
  }

  async #reportMissed(until: number): Promise<void> {
    const { store, log } = this.#services;
    const { schedule, name } = this.#settings;
    const { position, moving } = await readCursor(store, this.#key);
    // A refusal means that another server is at work on this schedule.
    if (!(await store.commit(moving({ seen: until }))) || !position) return;
    const last = latestSlot(schedule, position.seen, until);
    if (last === undefined) return;
    const missed = [...slotsAfter(schedule, position.seen).take(MOST_COUNTED)].filter((slot) => slot <= last);
    const [from, to] = [slotText(missed[0] ?? last), slotText(last)];
    const count = `${missed.at(-1) === last ? "" : "over "}${plural(missed.length, "slot")}`;
    log.write({
      level: "warning",
      event: "slots-missed",
      message: `${this.#title} missed ${count}, ${from === to ? `at ${to}` : `from ${from} to ${to}`}`,
      fields: { workflow: this.#workflow.program.workflow.id, schedule: name, from, to },
    });
  }

  async #take(slot: number): Promise<void> {
    const { store, log } = this.#services;
    const { payload, timeout, skipsOverlap, name } = this.#settings;
    for (;;) {
      const { position, moving } = await readCursor(store, this.#key);
      if ((position?.slot ?? -Infinity) >= slot) return;
      const last = skipsOverlap && position?.run !== undefined ? await store.run(position.run) : undefined;
      if (last?.status !== "running") {
        const firing = { trigger: "scheduled", payload: payload?.at(slot), slot, timeout } as const;
        if (await this.#workflow.start([firing], ([run]) => moving({ slot, run, seen: slot }))) return;
      } else if (await store.commit(moving({ slot, seen: slot }))) {
        return log.write({
          level: "info",
          event: "slot-skipped",
          message: `${this.#title} skipped ${slotText(slot)}, as its run ${last.id} is unfinished`,
          fields: { workflow: last.workflow, schedule: name, slot: slotText(slot) },
        });
      }
    }
  }

  get #title(): string {
    return `${this.#workflow.program.workflow.id}: the schedule \`${this.#settings.name}\``;
  }
}
