import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import readline from "node:readline";
import { text } from "node:stream/consumers";
import type { Chord } from "../../../parser/kdl/chord.ts";
import { Failure } from "../../../source/errors.ts";
import { shorten } from "../../../source/wording.ts";
import { type Backend, firstMatch, NO_WINDOW, type WindowNames, type Windows } from "../backend.ts";
import { xkbName } from "../keysyms.ts";
import { Link } from "../link.ts";
import { runTool } from "../tool.ts";
import { type Binder, Bindings } from "./bindings.ts";
import { type Box, VirtualPointer } from "./virtual-pointer.ts";
import { WtypeKeyboard } from "./wtype.ts";

interface Monitor extends Box {
  readonly scale: number;
  /** Odd when it is turned on its side. */
  readonly transform: number;
}

function inFolder(name: string): string {
  const { XDG_RUNTIME_DIR = "", HYPRLAND_INSTANCE_SIGNATURE = "" } = process.env;
  return path.join(XDG_RUNTIME_DIR, "hypr", HYPRLAND_INSTANCE_SIGNATURE, name);
}

const refusal = (answer: string): Failure => new Failure(`Hyprland refused: ${shorten(answer.trim(), 200)}`);

/** Hyprland takes one request a connection. */
async function ask(request: string): Promise<string> {
  const { socket } = await Link.open("Hyprland", { path: inFolder(".socket.sock") });
  socket.write(request);
  return text(socket).catch(() => "the connection was lost");
}

async function query<Reply>(subject: string): Promise<Reply> {
  const answer = await ask(`j/${subject}`);
  try {
    return JSON.parse(answer);
  } catch {
    throw refusal(answer);
  }
}

async function command(request: string): Promise<void> {
  const answer = await ask(request);
  if (answer.trim() !== "ok") throw refusal(answer);
}

export async function openHyprland(): Promise<Backend> {
  await WINDOWS.focused();
  const binder = new HyprlandBinder();
  const chords = new Bindings(binder);
  const keyboard = new WtypeKeyboard(chords.held, async () => true);
  const pointer = new VirtualPointer(chords.held, async () => boxAround(await query<Monitor[]>("monitors")));
  return {
    keyboard,
    pointer,
    windows: WINDOWS,
    chords,
    close: () => [pointer, binder].forEach((part) => part.close()),
  };
}

const WINDOWS: Windows = {
  async find(name) {
    const clients = await query<(WindowNames & { address: string })[]>("clients");
    const windows = clients.map((client) => ({ ...client, id: client.address }));
    return firstMatch(windows, name);
  },
  activate: (id) => command(`dispatch focuswindow address:${id}`),
  focused: async () => ({ ...NO_WINDOW, ...(await query<Partial<WindowNames>>("activewindow")) }),
};

/** A monitor's place is in the layout's units, but its size is in its own pixels. */
export function boxAround(monitors: readonly Monitor[]): Box {
  const farCorners = monitors.map(({ x, y, width, height, scale, transform }) => {
    const [across, down] = transform % 2 === 1 ? [height, width] : [width, height];
    return { x: x + Math.round(across / scale), y: y + Math.round(down / scale) };
  });
  const x = Math.min(...monitors.map((monitor) => monitor.x));
  const y = Math.min(...monitors.map((monitor) => monitor.y));
  const width = Math.max(...farCorners.map((corner) => corner.x)) - x;
  const height = Math.max(...farCorners.map((corner) => corner.y)) - y;
  return { x, y, width, height };
}

const spell = ({ modifiers, key }: Chord): string => `${modifiers.join(" ").toUpperCase()}, ${xkbName(key)}`;

/** A binding runs a shell command, which writes a line to a named pipe of ours. */
class HyprlandBinder implements Binder {
  readonly #pipe = inFolder(`wflow-${process.pid}.pipe`);
  readonly #sockets: net.Socket[] = [];

  async listen(bindings: Bindings): Promise<void> {
    const { socket: events } = await Link.open("Hyprland", { path: inFolder(".socket2.sock") });
    this.#readLines(events, (line) => line.startsWith("configreloaded>>") && bindings.restore());
    fs.rmSync(this.#pipe, { force: true });
    await runTool("mkfifo", ["-m", "600", this.#pipe]);
    // Open for writing too, it does not end when a writer leaves.
    const presses = new net.Socket({ fd: fs.openSync(this.#pipe, "r+"), writable: false });
    this.#readLines(presses, (line) => bindings.hear(line));
  }

  async bind(chord: Chord, words: { press: string; release: string }): Promise<void> {
    // `1<>` opens the pipe without waiting for a reader, should we have been killed.
    const report = `1<>'${this.#pipe.replaceAll("'", `'\\''`)}'`;
    // A new binding would be added to an old one, and not replace it.
    await this.unbind(chord);
    await command(`keyword bind ${spell(chord)}, exec, echo ${words.press} ${report}`);
    await command(`keyword bindr ${spell(chord)}, exec, echo ${words.release} ${report}`);
  }

  async unbind(chord: Chord): Promise<void> {
    await ask(`keyword unbind ${spell(chord)}`);
  }

  close(): void {
    for (const socket of this.#sockets) socket.destroy();
    fs.rmSync(this.#pipe, { force: true });
  }

  #readLines(socket: net.Socket, onLine: (line: string) => unknown): void {
    this.#sockets.push(socket);
    readline
      .createInterface({ input: socket })
      .on("line", onLine)
      .on("error", () => {});
  }
}
