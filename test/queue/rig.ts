import { Served } from "../serve/rig.ts";
import { startRig } from "../store/rig.ts";
import { startRedis } from "../support/redis.ts";
import { eventually, Sandbox, type Started, type StartOptions, WFLOW } from "../support/sandbox.ts";

/** A worker on a machine of its own: an empty folder and an empty home. */
export async function startWorker(url: string, args: string[] = [], options?: StartOptions, box = new Sandbox()) {
  const worker = box.start(WFLOW, ["worker", "--queue", url, "--lease", "2", ...args], options);
  await eventually(() => worker.output.stderr.includes("taking runs") || worker.child.exitCode !== null);
  if (worker.child.exitCode !== null) throw new Error(`the worker ended: ${(await worker.ended).stderr}`);
  return worker;
}

export const logs = (process: Started, words: string) => eventually(() => process.output.stderr.includes(words));

/** A Redis and a server, with the service of `startRig` for steps to call. */
export async function startCluster(
  flows: Record<string, string>,
  starting = startRedis(() => ["--appendfsync", "always"]),
) {
  const files = Object.fromEntries(Object.entries(flows).map(([file, text]) => [`flows/${file}`, text]));
  const [rig, redis] = await Promise.all([startRig(files), starting]);
  rig.box.env["WFLOW_QUEUE"] = redis.url;
  const server = await Served.start(rig.box);
  return {
    ...rig,
    redis,
    server,
    worker: (...args: string[]) => startWorker(redis.url, args),
    /** Gives the run's id. */
    async post(workflow = "wf", body = "1"): Promise<string> {
      return (await server.send(await server.url(workflow), { body })).json.wf_exec_id;
    },
    called: (path: string) => eventually(() => rig.calls().includes(path)),
    reaches: (id: string, status: string) => eventually(async () => (await rig.show(id)).status === status),
  };
}
