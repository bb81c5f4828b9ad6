// These desktops cannot run here, so the tests hold only what wflow sends to fakes of their sockets and programs.
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import { type Message, sessionBus, Variant } from "dbus-native";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { nativeBackend } from "../../src/host/desktop/native.ts";
import type { Nut } from "../../src/host/desktop/nut.ts";
import { Session } from "../../src/host/desktop/session.ts";
import { boxAround } from "../../src/host/desktop/wayland/hyprland.ts";
import type { DesktopInput } from "../../src/model/host/desktop.ts";
import { eventually } from "../support/sandbox.ts";
import { hasBus, Rig, soon, workflow } from "./rigs.ts";

async function listen(socket: string, onConnection: (socket: net.Socket) => void) {
  const server = net.createServer((each) => onConnection(each.on("error", () => {})));
  await once(server.listen(socket), "listening");
  onTestFinished(() => void server.close());
}

describe("Hyprland", () => {
  async function startHyprland() {
    const rig = new Rig();
    Object.assign(rig.env, { XDG_RUNTIME_DIR: rig.root, HYPRLAND_INSTANCE_SIGNATURE: "it's", WAYLAND_DISPLAY: "none" });
    const folder = `${rig.root}/hypr/it's`;
    fs.mkdirSync(folder, { recursive: true });
    const windows = [
      { address: "0xa1", title: "Inbox", class: "thunderbird" },
      { address: "0xb2", title: "general", class: "Slack" },
    ];
    const answers: Record<string, unknown> = { "j/clients": windows, "j/activewindow": windows[1] };
    const commands: string[] = [];
    const listeners: net.Socket[] = [];
    await listen(`${folder}/.socket2.sock`, (socket) => listeners.push(socket));
    await listen(`${folder}/.socket.sock`, (socket) =>
      socket.setEncoding("utf8").once("data", (request: string) => {
        if (!request.startsWith("j/")) commands.push(request);
        socket.end(request.startsWith("j/") ? JSON.stringify(answers[request]) : "ok");
      }),
    );
    rig.installRecorder("wtype", `cat >> '${rig.path("typed")}'`);
    return { rig, commands, listeners };
  }

  test("windows go through its socket, and keys through wtype", async () => {
    const { rig, commands } = await startHyprland();
    await rig.succeed('wait-window inbox; focus slack; key super+shift+t; type "é"; when window=none { key x; }');
    expect(commands).toEqual(["dispatch focuswindow address:0xb2"]);
    expect(rig.calls()).toEqual(["wtype [-M] [logo] [-M] [shift] [-k] [U0054] [-m] [shift] [-m] [logo]", "wtype [-]"]);
    expect(rig.read("typed")).toBe("é");
    expect(await rig.ask("wflow", "doctor")).toMatch(/^desktop: Hyprland.*\nThis back end is untried/);
  });

  test("a chord replaces its old binding, comes back after a reload, and is unbound at the end", async () => {
    const { rig, commands, listeners } = await startHyprland();
    const served = await rig.serve({
      one: workflow('trigger { chord "super+alt+,"; when window-class=slack; }\ntype "hi"'),
    });
    const binding = [
      "keyword unbind SUPER ALT, comma",
      expect.stringMatching(/^keyword bind SUPER ALT, comma, exec, /),
      expect.stringMatching(/^keyword bindr SUPER ALT, comma, exec, /),
    ];
    expect(commands).toEqual(binding);
    listeners[0]?.write("workspace>>2\nconfigreloaded>>\n");
    await soon(() => commands).toEqual([...binding, ...binding]);

    for (const bound of commands.slice(-2)) await rig.bash(bound.split(", exec, ")[1] ?? "");
    await soon(() => rig.has("typed") && rig.read("typed")).toBe("hi");
    served.child.kill();
    await served.ended;
    expect(commands.slice(6)).toEqual([binding[0]]);
  });

  test("the layout's box allows for scaled and turned monitors", () => {
    const left = { x: -1080, y: 0, width: 1920, height: 1080, scale: 1, transform: 1 };
    const right = { x: 0, y: 100, width: 3840, height: 2160, scale: 2, transform: 0 };
    expect(boxAround([left, right])).toEqual({ x: -1080, y: 0, width: 3000, height: 1920 });
  });
});

describe("KDE and GNOME", () => {
  function startWayland() {
    const rig = new Rig();
    rig.env["WAYLAND_DISPLAY"] = "none";
    rig.installRecorder("wdotool", 'case "$*" in search*Slack) echo "7 general";; search*|getactive*) exit 1;; esac');
    return rig;
  }

  test("each step is a wdotool command, and what is held is released", async () => {
    const rig = startWayland();
    await rig.succeed(`
      focus Slack; when window="-x" { click 3; }; type "-a b" delay-ms=5; key ctrl+plus; key "ctrl+/"
      move 1 2; move -3 4 relative=#true; click; scroll 0 -2; key-down shift; mouse-down 1`);
    expect(rig.calls().map((call) => call.replace("wdotool ", ""))).toEqual([
      "[search] [--ignore-case] [--any] [--name] [Slack] [--class] [Slack]",
      "[windowactivate] [7]",
      "[search] [--ignore-case] [--any] [--name=-x] [--class=-x]",
      "[type] [--delay] [5] [--] [-a b]",
      "[key] [ctrl+plus]",
      "[key] [ctrl+slash]",
      "[mousemove] [1] [2]",
      "[mousemove] [--relative] [-3] [4]",
      "[click] [1]",
      "[scroll] [0] [-2]",
      "[keydown] [Shift_L]",
      "[mousedown] [1]",
      "[mouseup] [1]",
      "[keyup] [Shift_L]",
    ]);
  });

  test("text that wdotool would skip part of is refused whole", async () => {
    const rig = startWayland();
    expect(await rig.run('type "café"')).toMatchObject({ status: 2, stderr: expect.stringContaining("only ASCII") });
    expect(rig.calls()).toEqual([]);
    expect(await rig.ask("wflow", "doctor")).toMatch(/untried[^]*text +limited +wdotool, ASCII only/);
  });

  test("an interrupt ends a run whose wdotool waits at a dialog", async () => {
    const rig = startWayland();
    rig.install("wdotool", 'touch asking; while [ -e "$PWD/asking" ]; do sleep .1; done');
    const { child, ended } = rig.launch("click");
    await eventually(() => rig.has("asking"));
    child.kill("SIGINT");
    expect(await ended).toMatchObject({ status: 130 });
  });

  test.skipIf(!hasBus())("all chords are asked of the portal at once, and a gate is open", async () => {
    const rig = startWayland();
    const bus = sessionBus({ busAddress: await rig.startBus() });
    bus.connection.on("error", () => {});
    onTestFinished(() => void bus.connection.end());
    const [portal, name] = ["/org/freedesktop/portal/desktop", "org.freedesktop.portal.GlobalShortcuts"];
    const session = `${portal}/session/1/wflow`;
    const asked: unknown[] = [];
    const answer = (member: string, results: (...args: never[]) => [string, Variant][]) =>
      bus.setMethodCallHandler(portal, name, member, [
        (...args: never[]) => {
          const request = `${portal}/request/1/${(args.findLast((each) => Object.hasOwn(each, "handle_token")) as never)["handle_token"]}`;
          bus.sendSignal(request, "org.freedesktop.portal.Request", "Response", "ua{sv}", [0, results(...args)]);
          return request;
        },
        "o",
      ]);
    answer("CreateSession", () => [["session_handle", new Variant("s", session)]]);
    answer("BindShortcuts", (_: string, shortcuts: unknown) => {
      asked.push(shortcuts);
      return [["shortcuts", new Variant("a(sa{sv})", [["super+alt+d", []]])]];
    });
    const owning: Message = { member: "RequestName", signature: "su", body: ["org.freedesktop.portal.Desktop", 0] };
    await bus.invokeDbus(owning);

    const { output } = await rig.serve({
      one: workflow('trigger { chord "super+alt+d"; when window-title=mail; }\nkey a'),
      two: workflow('trigger { chord "ctrl+shift+F1"; }\nkey b'),
    });
    await eventually(() => output.stderr.includes("the chord ctrl+shift+F1 is not armed: the desktop did not grant"));
    expect(output.stderr).toContain("one: this desktop does not tell which window has the focus");
    expect(asked.at(-1)).toMatchObject([
      ["ctrl+shift+F1", { preferred_trigger: "CTRL+SHIFT+F1" }],
      ["super+alt+d", { preferred_trigger: "LOGO+ALT+d" }],
    ]);
    for (const signal of ["Activated", "Deactivated"])
      bus.sendSignal(portal, name, signal, "osta{sv}", [session, "super+alt+d", 0, []]);
    await soon(() => rig.calls().at(-1)).toBe("wdotool [key] [a]");
  });
});

describe("macOS and Windows", () => {
  const caller = { runId: "run", signal: new AbortController().signal };

  function open(platform: "macos" | "windows") {
    const calls: string[] = [];
    const answers: Record<string, (id: number) => unknown> = {
      getMousePos: () => ({ x: 10, y: 20 }),
      getWindows: () => [4, 5],
      getWindowTitle: (id) => (id === 5 ? "Notes" : "Mail"),
    };
    const record =
      (name: string) =>
      (...args: unknown[]) =>
        void calls.push([name, ...args].join(" ").trim());
    const nut = new Proxy({}, { get: (_, name: string) => answers[name] ?? record(name) }) as Nut;
    return { calls, desktop: new Session(platform, async () => nativeBackend(nut, platform)) };
  }

  test.each<[DesktopInput, string[]]>([
    [{ kind: "type", text: "é😀\r\n", delay: 0 }, ["typeString é", "typeString 😀", "keyTap return"]],
    [{ kind: "key", chord: "super+shift+Page_Up", clearModifiers: false }, ["keyTap pageup meta,shift"]],
    [{ kind: "key", chord: "ctrl+minus", clearModifiers: false }, ["keyTap - control"]],
    [{ kind: "key", chord: "A", clearModifiers: false }, ["keyTap a shift"]],
    [{ kind: "key-down", chord: "alt" }, ["keyToggle alt down", "keyToggle alt up"]],
    [{ kind: "mouse-down", button: 3 }, ["mouseToggle down right", "mouseToggle up right"]],
    [{ kind: "move", x: 1, y: -2, relative: true }, ["moveMouse 11 18"]],
    [{ kind: "scroll", dx: -1, dy: 2 }, ["scrollMouse 120 -240"]],
  ])("%j", async (input, expected) => {
    const { calls, desktop } = open("windows");
    await desktop.send(input, caller);
    await desktop.release(caller.runId);
    expect(calls).toEqual(expected);
  });

  test("windows match by title, and what the addon would get wrong is refused", async () => {
    const { calls, desktop } = open("macos");
    expect(await desktop.focus("NOTES", caller)).toBe(true);
    await expect(desktop.send({ kind: "click", button: 8 }, caller)).rejects.toThrow("no button 8");
    const plus = desktop.send({ kind: "key", chord: "ctrl+plus", clearModifiers: false }, caller);
    await expect(plus).rejects.toThrow("cannot press `plus`");
    expect(calls).toEqual(["focusWindow 5"]);
  });

  test("notifications and the clipboard get text as data, never as script", async () => {
    const rig = new Rig();
    rig.installRecorder("osascript");
    for (const program of ["pbcopy", "powershell"]) rig.installRecorder(program, `cat >> '${rig.path("copied")}'`);
    vi.stubEnv("PATH", rig.env["PATH"]);
    onTestFinished(() => void vi.unstubAllEnvs());
    const [macos, windows] = [open("macos").desktop, open("windows").desktop];
    expect([await macos.notify('"a"', "-b"), await windows.notify("a", "b")]).toEqual([true, false]);
    await macos.setClipboard("é'", caller);
    await windows.setClipboard("$(x)", caller);
    expect(rig.read("copied")).toBe("é'$(x)");
    expect(rig.calls()).toEqual([
      expect.stringMatching(/^osascript \[-e\] \[on run argv\].*\[end run\] \[--\] \["a"\] \[-b\]$/),
      "pbcopy []",
      expect.stringMatching(/^powershell .*Set-Clipboard -Value \(\[Console\]::In.ReadToEnd\(\)\)\]$/),
    ]);
  });
});
