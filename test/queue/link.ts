import { once } from "node:events";
import net, { type AddressInfo } from "node:net";
import { onTestFinished } from "vitest";
import { openQueue } from "../../src/store/open.ts";
import { parseRedisAddress } from "../../src/store/redis/address.ts";

/** A handle in the test's own process. `lease` is in seconds. */
export async function open(url: string, lease?: number) {
  const queue = await openQueue(parseRedisAddress(url, "the test"), lease);
  onTestFinished(() => queue.close());
  return queue;
}

/** Passes everything on to a port, until it is told to misbehave. */
export async function startFlakyLink(port: number) {
  const sockets = new Set<net.Socket>();
  const link = {
    url: "",
    /** Breaks the connection in place of the next such message. */
    loses: undefined as "question" | "answer" | undefined,
    /** The connections that are open stay so, but carry nothing more. */
    fallSilent: () => sockets.forEach((socket) => socket.removeAllListeners("data")),
  };
  const server = net.createServer((client) => {
    const redis = net.connect(port, "127.0.0.1");
    const pass = (from: net.Socket, to: net.Socket, kind: typeof link.loses) => {
      sockets.add(from);
      from.on("error", () => {}).on("close", () => to.destroy());
      from.on("data", (data) => {
        if (link.loses !== kind) return void to.write(data);
        link.loses = undefined;
        from.destroy();
      });
    };
    pass(client, redis, "question");
    pass(redis, client, "answer");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return Object.assign(link, { url: `redis://127.0.0.1:${(server.address() as AddressInfo).port}` });
}
