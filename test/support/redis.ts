import { execFile } from "node:child_process";
import { once } from "node:events";
import net, { type AddressInfo } from "node:net";
import { promisify } from "node:util";
import { hasRig } from "./rigs.ts";
import { eventually, Sandbox, type Started } from "./sandbox.ts";

export const hasRedis = () => hasRig({ "redis-server": "redis-server" });

export async function freePort(): Promise<number> {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** A real `redis-server` on loopback, for one test. Unless told otherwise, it keeps an append-only file. */
export async function startRedis(settings: (port: number) => string[] = () => [], box = new Sandbox()) {
  const port = await freePort();
  const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--appendonly", "yes", ...settings(port)];
  let started: Started;
  const start = async () => {
    started = box.start("redis-server", args);
    await eventually(() => /Ready to accept/.test(started.output.stdout) || started.child.exitCode !== null);
    if (started.child.exitCode !== null) throw new Error(`Redis ended: ${started.output.stdout}`);
  };
  await start();
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    /** Starts it again, with what it had written. */
    start,
    signal: (name: NodeJS.Signals) => started.child.kill(name),
    async kill() {
      started.child.kill("SIGKILL");
      await started.ended;
    },
    async ask(...command: string[]) {
      return (await promisify(execFile)("redis-cli", ["-h", "127.0.0.1", "-p", `${port}`, ...command])).stdout.trim();
    },
  };
}
