import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { hasRig } from "../support/rigs.ts";
import { eventually, ROOT } from "../support/sandbox.ts";
import { hasBus, hasSway, hasX11, quoted, Rig, soon, SwayRig, X11Rig } from "./rigs.ts";

const fixture = (name: string) => path.join(ROOT, "fixtures/kdl", `${name}.kdl`);

describe.for([
  { name: "X11", isHere: hasX11(), start: () => X11Rig.start(), press: "key super+alt+u" },
  { name: "Sway", isHere: hasSway(), start: () => SwayRig.start(), press: "-M logo -M alt -k u" },
])("on $name", ({ isHere, start, press }) => {
  test.skipIf(!isHere)("a chord posts an update in the chat window, and a quiet hour runs its course", async () => {
    const rig = await start();
    await rig.terminal("chat", "general - Slack", "Chat");
    await rig.terminal("editor", "notes", "Editor");
    rig.install("git", 'echo "Mend <b> & \\"quotes\\""');
    await rig.serve({ update: fs.readFileSync(fixture("team-update"), "utf8") });
    await rig.user(press);
    await rig.expectTyped("chat", '\v#daily\rYesterday: Mend <b> & "quotes" ✅');
    expect(rig.read("editor")).toBe("");

    for (const program of ["dunstctl", "notify-send"]) rig.installRecorder(program);
    const ended = await rig.wflow(["run", fixture("quiet-hour"), "--var", "length=20ms"]);
    expect(ended).toMatchObject({ status: 0, stderr: "" });
    expect(rig.calls()).toEqual([
      "dunstctl [set-paused] [true]",
      "dunstctl [set-paused] [false]",
      "notify-send [--app-name=wflow] [--] [Time for a break] [20ms of quiet is over]",
    ]);
  });
});

describe.skipIf(!hasX11() || !hasBus() || !hasRig({ dunst: "dunst", "notify-send": "libnotify-bin" }))("notify", () => {
  test("shows text as text, and writes to standard error while no service would show it", async () => {
    const rig = await X11Rig.start({ isManaged: false });
    await rig.startBus();
    expect(await rig.run('notify Early body="nobody listens"')).toMatchObject({
      status: 0,
      stderr: "Early: nobody listens\n",
    });

    rig.write({ dunstrc: "[global]\nmarkup = full\n" });
    rig.start("dunst", ["-config", "dunstrc"]);
    await eventually(async () => (await rig.ask("dunstctl", "is-paused")) === "false");
    await rig.succeed(`notify "-5 degrés" body=${quoted("C:\\new <b>& 日本")}; notify "" body=untitled`, {
      env: { LANG: "C" },
    });
    const shown = async () => {
      await rig.ask("dunstctl", "close-all");
      const history: Record<string, { data: string }>[] = JSON.parse(await rig.ask("dunstctl", "history")).data[0];
      return history.map(({ summary, body }) => `${summary?.data}|${body?.data}`).toSorted();
    };
    await soon(shown).toEqual([" |untitled", "-5 degrés|C:\\new &lt;b&gt;&amp; 日本"]);
  });
});

describe("with no desktop", () => {
  test("doctor says so", async () => {
    const rig = new Rig();
    const { status, stdout } = await rig.wflow(["doctor"]);
    expect([status, stdout.split("\n")[0]]).toEqual([0, "desktop: none"]);
    expect(JSON.parse(await rig.ask("wflow", "doctor", "--json"))).toMatchObject({
      backend: null,
      chosen_by: null,
      untried: false,
      abilities: { keys: { status: "missing" }, notify: { status: "limited", mend: null } },
    });
  });

  test("serve warns of a chord, and stays up for the rest", async () => {
    const rig = new Rig();
    const { output } = await rig.serve({ update: fs.readFileSync(fixture("team-update"), "utf8") });
    expect(output.stderr).toContain("update: cannot arm its chord: this needs a desktop, and there is none");
  });

  test("a socket that is named but not there is no desktop either", async () => {
    const rig = new Rig();
    const env = { SWAYSOCK: rig.path("gone") };
    expect(await rig.run('unless window=any { shell "echo absent"; }; key a', { env })).toMatchObject({
      status: 2,
      stdout: "absent\n",
      stderr: expect.stringContaining("cannot reach Sway: no such file or folder"),
    });
  });
});
