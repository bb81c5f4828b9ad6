import type { Log } from "../../serve/log.ts";
import type { Queue } from "../../store/queue.ts";
import { StoreUnavailable } from "../../store/store.ts";

/** Logs what Redis's settings can lose, and from now on each time that it goes away or comes back. */
export async function reportOn(queue: Queue, log: Log): Promise<void> {
  queue.watch((fault) => {
    if (fault) return log.write({ level: "error", event: "queue-away", message: fault, hint: "reconnecting" });
    log.write({ level: "info", event: "queue-back", message: `Redis at ${queue.name} is back` });
    // It may have other settings now.
    reportSettings(queue, log).catch((error: unknown) => {
      if (!(error instanceof StoreUnavailable)) throw error;
    });
  });
  await reportSettings(queue, log);
}

async function reportSettings(queue: Queue, log: Log): Promise<void> {
  const risks = await queue.store.risks();
  for (const risk of risks) {
    const message = `${risk}, so it can lose runs, and no transaction will be sent`;
    log.write({ level: "warning", event: "queue-unsafe", message });
  }
  if (risks.length > 0 || !(await queue.syncsLate())) return;
  const message =
    "Redis syncs once a second, so a crash can undo the last moments of runs, and each transaction waits for a sync " +
    "(`appendfsync always` ends both)";
  log.write({ level: "info", event: "queue-syncs-late", message });
}
