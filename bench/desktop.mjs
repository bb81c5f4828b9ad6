// From a chord's release to the first key of its run, and typing against xdotool: npx node bench/desktop.mjs
// It starts an X server of its own, and needs the packages xvfb, xterm and xdotool.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { keysymOf } from "../src/host/desktop/keysyms.ts";
import { Connection } from "../src/host/desktop/x11/connection.ts";
import { Keymap } from "../src/host/desktop/x11/keymap.ts";

const WFLOW = path.resolve(import.meta.dirname, "../dist/wflow");
const PRESSES = 20;
const ROUNDS = 3;
const TEXT = "The Quick brown fox (no. 42) jumps, over: a lazy dog! ".repeat(20).slice(0, 1000);

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "wflow-bench-"));
const env = { PATH: process.env.PATH, HOME: folder, WFLOW_HOME: path.join(folder, "state"), LANG: "C.UTF-8" };
const typed = path.join(folder, "typed");
const children = [];

function start(program, ...args) {
  children.push(spawn(program, args, { cwd: folder, env }));
  return children.at(-1);
}

async function until(isTrue) {
  for (const deadline = Date.now() + 30_000; !isTrue(); await sleep(1)) {
    if (Date.now() > deadline) throw new Error(`never came true: ${isTrue}`);
  }
}

/** Milliseconds from the start of `action` until the terminal has had so many more bytes. */
async function timeUntilTyped(bytes, action) {
  const wanted = fs.statSync(typed).size + bytes;
  const begun = performance.now();
  action();
  await until(() => fs.statSync(typed).size >= wanted);
  return performance.now() - begun;
}

const median = (times) => times.toSorted((one, other) => one - other)[times.length >> 1];

async function measureChord(x) {
  fs.writeFileSync(path.join(folder, "chord.kdl"), 'workflow "Chord" { trigger { chord "super+k"; }; type "x"; }');
  let log = "";
  start(WFLOW, "serve", "chord.kdl").stderr.on("data", (text) => (log += text));
  await until(() => log.includes("the chord"));
  const keymap = await Keymap.read(x);
  const keycodes = ["super", "k"].map((key) => keymap.find(keysymOf(key)).keycode);
  // With no hold at all, storing and starting the run count too. A finger holds a key for about 80 ms.
  for (const hold of [80, 0]) {
    const times = [];
    for (let press = 0; press < PRESSES; press++) {
      for (const keycode of keycodes) x.fakeKey(keycode, true);
      if (hold > 0) await sleep(hold);
      times.push(await timeUntilTyped(1, () => keycodes.toReversed().forEach((each) => x.fakeKey(each, false))));
      await sleep(50);
    }
    const figures = `${median(times).toFixed(1)} ms (median; worst ${Math.max(...times).toFixed(1)})`;
    console.log(`${figures} from the release of a chord held for ${hold} ms to the first key`);
  }
}

async function measureTyping() {
  fs.writeFileSync(path.join(folder, "text.kdl"), `workflow "Text" { type "${TEXT}"; }`);
  const best = async (rounds, ...command) => {
    const times = [];
    for (let round = 0; round < rounds; round++) {
      let ended;
      times.push(await timeUntilTyped(TEXT.length, () => (ended = once(start(...command), "close"))));
      await ended;
      if (!fs.readFileSync(typed, "utf8").endsWith(TEXT)) throw new Error(`${command[0]} typed something else`);
    }
    return Math.min(...times);
  };
  const ours = await best(ROUNDS, WFLOW, "run", "text.kdl");
  console.log(`${ours.toFixed(0)} ms for wflow to start and type 1,000 characters`);
  for (const [rounds, ...options] of [[ROUNDS, "--delay", "0"], [1]]) {
    const theirs = await best(rounds, "xdotool", "type", ...options, TEXT);
    const name = ["xdotool type", ...options].join(" ");
    console.log(`${theirs.toFixed(0)} ms for ${name}; wflow takes ${(ours / theirs).toFixed(2)} times that`);
  }
}

try {
  const server = start("Xvfb", "-displayfd", "1", "-screen", "0", "800x600x24", "-nolisten", "tcp", "-noreset");
  process.env.DISPLAY = env.DISPLAY = `:${String(await once(server.stdout, "data")).trim()}`;
  // With no window manager, keys go to the window under the pointer.
  start("xterm", "-geometry", "200x80+0+0", "-e", "sh", "-c", "stty raw -echo; exec cat > typed");
  await until(() => fs.existsSync(typed));
  const x = await Connection.open();
  await x.enableInput();
  await measureChord(x);
  await measureTyping();
} finally {
  for (const child of children.toReversed()) {
    if (child.kill()) await once(child, "exit");
  }
  fs.rmSync(folder, { recursive: true });
}
