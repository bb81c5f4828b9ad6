import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { hasRig } from "../support/rigs.ts";
import { type Ended, eventually, Sandbox, type Started, type StartOptions, WFLOW } from "../support/sandbox.ts";

export const hasX11 = () =>
  hasRig({
    Xvfb: "xvfb",
    openbox: "openbox",
    xterm: "xterm",
    xdotool: "xdotool",
    xev: "x11-utils",
    setxkbmap: "x11-xkb-utils",
    xclip: "xclip",
    xsel: "xsel",
  });

export const hasSway = () =>
  hasRig({
    sway: "sway",
    foot: "foot",
    wtype: "wtype",
    wev: "wev",
    "wl-copy": "wl-clipboard",
    "fc-list": "fontconfig",
  });

export const hasBus = () => hasRig({ "dbus-daemon": "dbus-daemon", "dbus-send": "dbus-bin" });

/** Like `expect`, for what is on its way. */
export const soon = <T>(probe: () => T) => expect.poll(probe, { timeout: 15_000, interval: 20 });

export const workflow = (steps: string) => `workflow "Test" {\n${steps}\n}\n`;

/** Writes every byte that is typed to a file. The file appears once it is ready. */
const SINK = 'stty raw -echo -iexten; : > "$0"; exec cat >> "$0"';

/** A desktop of one test's own. */
export class Rig extends Sandbox {
  #runs = 0;

  /** Starts a workflow with these steps. */
  launch(steps: string, options?: StartOptions): Started {
    const file = `run-${++this.#runs}.kdl`;
    this.write({ [file]: workflow(steps) });
    return this.start(WFLOW, ["run", file], options);
  }

  run(steps: string, options?: StartOptions): Promise<Ended> {
    return this.launch(steps, options).ended;
  }

  async succeed(steps: string, options?: StartOptions): Promise<void> {
    expect(await this.run(steps, options)).toMatchObject({ status: 0, stderr: "" });
  }

  /** Serves workflows, given by id, and waits until each trigger has been armed or refused. */
  async serve(workflows: Record<string, string>): Promise<Started> {
    for (const [id, text] of Object.entries(workflows)) this.write({ [`flows/${id}.kdl`]: text });
    const served = this.start(WFLOW, ["serve", "flows"]);
    const isSettled = (id: string) =>
      new RegExp(`\\b${id}: (the|cannot arm its) (chord|hotstring)`).test(served.output.stderr);
    await eventually(() => Object.keys(workflows).every(isSettled));
    return served;
  }

  /** What a program prints. */
  async ask(program: string, ...args: string[]): Promise<string> {
    return (await this.start(program, args).ended).stdout.trim();
  }

  /** Waits until a terminal has had as much as is expected, and compares. */
  async expectTyped(file: string, text: string): Promise<void> {
    await soon(() => this.read(file)).toBe(text);
  }

  /** Puts a shell script on the PATH. */
  install(program: string, script: string): void {
    const folder = path.join(this.root, "bin");
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, program), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    if (!this.env["PATH"]?.startsWith(folder)) this.env["PATH"] = `${folder}:${this.env["PATH"]}`;
  }

  /** Installs a program that only notes its arguments, one call a line, in the file `calls`. */
  installRecorder(program: string, then = ""): void {
    this.install(program, `{ printf %s ${program}; printf ' [%s]' "$@"; echo; } >> '${this.path("calls")}'\n${then}`);
  }

  calls(): string[] {
    return this.has("calls") ? this.read("calls").trimEnd().split("\n") : [];
  }

  /** A session bus that starts no services. */
  async startBus(): Promise<string> {
    const address = `unix:path=${path.join(this.root, "bus")}`;
    const policy = '<allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/>';
    this.write({
      "bus.conf": `<busconfig><type>session</type><listen>${address}</listen><policy context="default">${policy}</policy></busconfig>`,
    });
    const { output } = this.start("dbus-daemon", ["--config-file=bus.conf", "--nofork", "--print-address"]);
    await eventually(() => output.stdout);
    return (this.env["DBUS_SESSION_BUS_ADDRESS"] = address);
  }
}

export class X11Rig extends Rig {
  server: Started | undefined;

  static async start({ layout = "us", isManaged = true } = {}): Promise<X11Rig> {
    const rig = new X11Rig();
    const options = "-displayfd 1 -screen 0 1280x800x24 -nolisten tcp -noreset".split(" ");
    const { output } = (rig.server = rig.start("Xvfb", options));
    rig.env["DISPLAY"] = `:${await eventually(() => /^(\d+)\n/.exec(output.stdout)?.[1])}`;
    // Before its first key, the keyboard that programs type on has not taken over from the server's own.
    await rig.ask("xdotool", "key", "shift");
    await rig.ask("setxkbmap", layout);
    if (isManaged) {
      rig.start("openbox", ["--sm-disable", "--startup", `touch ${rig.path("managed")}`]);
      await eventually(() => rig.has("managed"));
    }
    return rig;
  }

  /** Opens a terminal that writes what is typed in it to `file`, and gives it the focus. */
  async terminal(file: string, title = file, windowClass = "XTerm"): Promise<void> {
    const meta = ["-xrm", "*metaSendsEscape: true", "-xrm", "*backarrowKey: false"];
    this.start("xterm", ["-u8", ...meta, "-class", windowClass, "-T", title, "-e", "sh", "-c", SINK, file]);
    await eventually(() => this.has(file));
    if (this.has("managed")) await eventually(async () => (await this.focusedClass()).includes(windowClass));
  }

  async focusedClass(): Promise<string> {
    const id = await this.ask("xdotool", "getactivewindow");
    return id && this.ask("xprop", "-id", id, "WM_CLASS");
  }

  /** Opens a window over the whole screen, and gives its key and button events so far, as `+a`, `-a` and `+1@5,9`. */
  async watchEvents(): Promise<() => string[]> {
    const { output } = this.start("xev", ["-geometry", "1280x800+0+0", "-event", "button", "-event", "keyboard"]);
    await eventually(async () => (await this.ask("xdotool", "getactivewindow", "getwindowname")) === "Event Tester");
    const event = /^(?:Key|Button)(Press|Release) [^]*?root:\((\d+,\d+)\)[^]*?(?:keysym \w+, (\w+)|button (\d+))/gm;
    return () =>
      [...output.stdout.matchAll(event)].map(
        ([, way, place, key, button]) => (way === "Press" ? "+" : "-") + (key ?? `${button}@${place}`),
      );
  }

  /** Plays the user. */
  async user(script: string): Promise<void> {
    expect(await this.start("xdotool", script.split(" ")).ended).toMatchObject({ status: 0 });
  }
}

/** Sway refuses to run as root. */
const AS_USER = process.getuid?.() === 0 ? ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"] : [];

export class SwayRig extends Rig {
  static async start({ hasKeyboard = true } = {}): Promise<SwayRig> {
    const rig = new SwayRig();
    const runtime = path.join(rig.root, "run");
    fs.mkdirSync(runtime, { mode: 0o700 });
    fs.writeFileSync(
      path.join(runtime, "config"),
      "xwayland disable\ndefault_border none\noutput HEADLESS-1 resolution 1280x800\n",
    );
    if (AS_USER.length > 0) execFileSync("sh", ["-c", 'chmod 755 "$0" && chown 65534 "$0/run"', rig.root]);
    rig.env["XDG_RUNTIME_DIR"] = runtime;
    const env = { WLR_BACKENDS: "headless", WLR_RENDERER: "pixman", WLR_LIBINPUT_NO_DEVICES: "1" };
    const [program = "", ...args] = [...AS_USER, "sway", "-c", path.join(runtime, "config")];
    rig.start(program, args, { env });
    const socket = (pattern: RegExp) => eventually(() => fs.readdirSync(runtime).find((name) => pattern.test(name)));
    rig.env["WAYLAND_DISPLAY"] = await socket(/^wayland-\d+$/);
    rig.env["SWAYSOCK"] = path.join(runtime, await socket(/^sway-ipc/));
    await eventually(async () => (await rig.ask("swaymsg", "-t", "get_outputs")).includes("HEADLESS-1"));
    if (hasKeyboard) {
      rig.start("wtype", ["-"], { stdin: "open" });
      await eventually(async () => (await rig.ask("swaymsg", "-t", "get_inputs")).includes("keyboard"));
    }
    return rig;
  }

  async terminal(file: string, title = file, appId = "foot"): Promise<void> {
    this.start("foot", ["-T", title, "-a", appId, "sh", "-c", SINK, file]);
    await eventually(
      async () => this.has(file) && (await this.ask("swaymsg", "-t", "get_tree")).includes(`"${title}"`),
    );
  }

  /** Opens a window over the whole output, and gives what it has printed of its events. */
  async watchEvents(): Promise<() => string> {
    const { output } = this.start("stdbuf", ["-oL", "wev"]);
    await eventually(async () => (await this.ask("swaymsg", "[app_id=wev] fullscreen enable")).includes("true"));
    await eventually(() => output.stdout.includes("width: 1280; height: 800"));
    return () => output.stdout;
  }

  /** Plays the user. */
  async user(script: string): Promise<void> {
    expect(await this.start("wtype", script.split(" ")).ended).toMatchObject({ status: 0 });
  }
}

export const ASCII = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index)).join("");
export const WIDE_TEXT = `${ASCII} café É ñ ü ß ç ù œ € £ ° 日本語 Привет 😀`;

/** A KDL string. */
export const quoted = (text: string) => `###"${text}"###`;
