import fs from "node:fs";
import { createHost } from "../../host/host.ts";
import type { Host } from "../../model/host.ts";
import { faultEntry } from "../../serve/log.ts";
import { reasonOf } from "../../source/errors.ts";
import type { Queue } from "../../store/queue.ts";
import { setMaxValueBytes } from "../../value/size.ts";
import { EXIT, setExitStatus, watchForInterruption } from "../lifetime.ts";
import { ServerLog } from "../print/server-log.ts";
import { queueOf } from "../queue.ts";
import type { WorkerFlags } from "./flags.ts";
import { reportOn } from "./queue-report.ts";

export interface Service {
  /** Settles when the signal is aborted. */
  work(signal: AbortSignal): Promise<void>;
  close(drain: number): Promise<void>;
  /** Cuts short the draining that `close` began. */
  interruptRuns(): Promise<void>;
}

export interface Setup {
  readonly host: Host;
  readonly log: ServerLog;
  readonly queue: Queue | undefined;
}

/** The life of `serve` and of `worker`: it goes on until a signal, then drains until a second one. */
export async function runService(
  flags: Omit<WorkerFlags, "lease"> & { readonly lease?: number },
  create: (setup: Setup) => Service,
): Promise<void> {
  nameProcess();
  if (flags.maxValue) setMaxValueBytes(flags.maxValue);
  const { signal } = watchForInterruption();
  const log = new ServerLog(flags.logFormat);
  const host: Host = { ...createHost(), announce: (message) => log.write({ level: "info", event: "notice", message }) };
  let queue: Queue | undefined;
  let service: Service | undefined;
  try {
    queue = await queueOf(flags, flags.lease);
    if (queue) await reportOn(queue, log);
    service = create({ host, log, queue });
    await service.work(signal);
    log.write({ level: "info", event: "stopping", message: `stopping: ${reasonOf(signal.reason)}` });
    for (const again of ["SIGINT", "SIGTERM"]) process.once(again, () => void service?.interruptRuns());
  } catch (error) {
    if (flags.logFormat === "text") throw error;
    log.write(faultEntry("not-started", "cannot start", error));
    setExitStatus(EXIT.nothingRan);
  } finally {
    await service?.close(signal.aborted ? flags.drain * 1000 : 0);
    await Promise.all([host.close(), queue?.close()]);
    log.flush();
  }
}

/** Else `top` and `pgrep` know it as `node-MainThread`. Setting `process.title` would also wipe its arguments. */
function nameProcess(): void {
  if (process.platform === "linux") fs.writeFile("/proc/self/comm", "wflow", () => {});
}
