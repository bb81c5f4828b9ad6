// From a chord's release to the first key of its run, and typing against xdotool, on an X server of its own.
import { once } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { keysymOf } from "../../src/host/desktop/keysyms.ts";
import { Connection } from "../../src/host/desktop/x11/connection.ts";
import { Keymap } from "../../src/host/desktop/x11/keymap.ts";
import { until, WFLOW } from "../lib/lab.mjs";
import { duration, timesAsLong } from "../lib/table.mjs";
import { median } from "../lib/timing.mjs";

const PRESSES = 20;
const ROUNDS = 3;
const TEXT = "The Quick brown fox (no. 42) jumps, over: a lazy dog! ".repeat(20).slice(0, 1000);

/** Milliseconds from the start of `action` until the terminal has had so many more bytes. */
async function timeUntilTyped(lab, bytes, action) {
  const size = () => fs.statSync(lab.path("typed")).size;
  const wanted = size() + bytes;
  const begun = performance.now();
  action();
  await until(() => size() >= wanted);
  return performance.now() - begun;
}

async function* chords(lab, x) {
  lab.write("chord.kdl", 'workflow "Chord" { trigger { chord "super+k"; }; type "x"; }');
  let log = "";
  lab.start([WFLOW, "serve", "chord.kdl"], "pipe").stderr.on("data", (text) => (log += text));
  await until(() => log.includes("the chord"));
  const keymap = await Keymap.read(x);
  const keycodes = ["super", "k"].map((key) => keymap.find(keysymOf(key)).keycode);
  // With no hold at all, storing and starting the run count too. A finger holds a key for about 80 ms.
  for (const hold of [80, 0]) {
    const times = [];
    for (let press = 0; press < PRESSES; press++) {
      for (const keycode of keycodes) x.fakeKey(keycode, true);
      if (hold > 0) await sleep(hold);
      times.push(await timeUntilTyped(lab, 1, () => keycodes.toReversed().forEach((each) => x.fakeKey(each, false))));
      await sleep(50);
    }
    const work = `From the release of a chord held for ${hold} ms to the first key`;
    yield { work, ours: `at worst ${duration(Math.max(...times))}`, result: median(times), unit: "ms" };
  }
}

async function* typing(lab) {
  async function timeOf(command, rounds = ROUNDS) {
    const times = [];
    for (let round = 0; round < rounds; round++) {
      let ended;
      times.push(await timeUntilTyped(lab, TEXT.length, () => (ended = once(lab.start(command), "close"))));
      await ended;
      if (!fs.readFileSync(lab.path("typed"), "utf8").endsWith(TEXT))
        throw new Error(`${command[0]} typed something else`);
    }
    return median(times);
  }
  const work = "Starting, and typing 1,000 characters";
  const ours = await timeOf([WFLOW, "run", lab.write("text.kdl", `workflow "Text" { type "${TEXT}"; }`)]);
  yield timesAsLong(work, ours, "`xdotool type --delay 0`", await timeOf(["xdotool", "type", "--delay", "0", TEXT]));
  yield timesAsLong(work, ours, "`xdotool type`", await timeOf(["xdotool", "type", TEXT], 1));
}

export default async function* (lab) {
  lab.need("Xvfb", "xterm", "xdotool");
  const server = lab.start(
    ["Xvfb", "-displayfd", "1", "-screen", "0", "800x600x24", "-nolisten", "tcp", "-noreset"],
    "pipe",
  );
  process.env.DISPLAY = lab.env.DISPLAY = `:${String(await once(server.stdout, "data")).trim()}`;
  // With no window manager, keys go to the window under the pointer.
  lab.start(["xterm", "-geometry", "200x80+0+0", "-e", "sh", "-c", "stty raw -echo; exec cat > typed"]);
  await until(() => fs.existsSync(lab.path("typed")));
  const x = await Connection.open();
  await x.enableInput();
  yield* chords(lab, x);
  yield* typing(lab);
}
