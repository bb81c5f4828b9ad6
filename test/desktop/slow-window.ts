// A window that answers pings as toolkits do, comes to its events late, and prints the characters that it gets.
import { setTimeout as sleep } from "node:timers/promises";
import { characterOf } from "../../src/host/desktop/keysyms.ts";
import { Connection } from "../../src/host/desktop/x11/connection.ts";
import { Keymap } from "../../src/host/desktop/x11/keymap.ts";
import { atomOf } from "../../src/host/desktop/x11/properties.ts";
import { OneAtATime } from "../../src/host/one-at-a-time.ts";

const KEY_PRESSES = 1;
const x = await Connection.open();
const { client, root } = x;
const window = client.AllocID();
const [protocols, ping] = [await atomOf(x, "WM_PROTOCOLS"), await atomOf(x, "_NET_WM_PING")];
client.CreateWindow(window, root, 0, 0, 200, 200, 0, 0, 0, 0, { eventMask: KEY_PRESSES });
client.ChangeProperty(0, window, protocols, client.atoms.ATOM, 32, Buffer.from(Uint32Array.of(ping).buffer));
client.ChangeProperty(0, window, client.atoms.WM_NAME, client.atoms.STRING, 8, "Slow");
client.MapWindow(window);

const events = new OneAtATime();
client.on("event", ({ name, keycode, data }) =>
  events.run(async () => {
    if (name === "ClientMessage" && data[0] === ping) client.SendClientMessage(root, root, protocols, 32, data);
    if (name !== "KeyPress") return;
    await sleep(700);
    process.stdout.write(characterOf((await Keymap.read(x)).row(keycode)[0]) ?? "?");
  }),
);
