// The program of a `Writer`'s thread. In a single executable, Node aborts when a thread loads its sockets, as `node:v8`,
// `node:net` and the report of an uncaught error all do. So this imports little, and lets no error escape.
import { parentPort, workerData } from "node:worker_threads";
import { messageOf } from "../../source/errors.ts";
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

async function perform(task: Task): Promise<void> {
  if (task === "close") database.close();
  else report({ answers: await database.commit(task.map((changes) => changes.map(withWholeBundle))) });
}

parentPort?.on("message", async (task: Task) => {
  try {
    await perform(task);
  } catch (error) {
    if (error instanceof StoreUnavailable) report({ fault: { message: error.message, hint: error.hint } });
    else report({ bug: messageOf(error) });
  }
  if (task === "close") parentPort?.close();
});
