import { once } from "node:events";
import net from "node:net";
import { onTestFinished } from "vitest";
import { Sandbox, type StartOptions } from "../support/sandbox.ts";

/** A workflow of one action, which returns that action's result. */
export const oneAction = (action: string, args: object, more: object = {}) =>
  JSON.stringify({
    title: "One action",
    actions: [{ ref: "call", action, args, ...more }],
    returns: "${{ ACTIONS.call.result }}",
  });

export async function runAction(action: string, args: object, env: StartOptions["env"] = {}, flags: string[] = []) {
  const ended = await new Sandbox({ "wf.json": oneAction(action, args) }).wflow(["run", "wf.json", ...flags], { env });
  return { ...ended, result: ended.status === 0 ? JSON.parse(ended.stdout) : undefined };
}

export const request = (args: object, env?: StartOptions["env"], flags?: string[]) =>
  runAction("core.http_request", { method: "GET", ...args }, env, flags);

/** Listens on loopback until the test ends, and gives the port. */
export async function listen(server: net.Server): Promise<number> {
  const sockets: net.Socket[] = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return (server.address() as net.AddressInfo).port;
}

/** A server that does as it likes with each connection, once the client has spoken. */
export const rawServer = (answer: (socket: net.Socket) => unknown) =>
  listen(net.createServer((socket) => socket.once("data", () => answer(socket))));
