// The program of a `Writer`'s thread.
import { parentPort, workerData } from "node:worker_threads";
import { type Bundle, type Change, StoreUnavailable } from "../store.ts";
import { Database } from "./database.ts";
import type { Report, Task } from "./writer.ts";

const database = new Database(workerData);
const bundles = new Map<string, Bundle>();

const report = (message: Report): void => parentPort?.postMessage(message);

function withWholeBundle(change: Change): Change {
  if (change.kind !== "add-run") return change;
  return { kind: change.kind, run: change.run, bundle: bundles.getOrInsert(change.bundle.key, change.bundle) };
}

parentPort?.on("message", async (task: Task) => {
  if (task === "close") {
    database.close();
    return parentPort?.close();
  }
  try {
    report({ answers: await database.commit(task.map((changes) => changes.map(withWholeBundle))) });
  } catch (error) {
    if (!(error instanceof StoreUnavailable)) throw error;
    report({ fault: { message: error.message, hint: error.hint } });
  }
});
