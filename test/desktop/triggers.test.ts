import { describe, expect, test } from "vitest";
import { eventually } from "../support/sandbox.ts";
import { hasSway, hasX11, SwayRig, workflow, X11Rig } from "./rigs.ts";

const on = (trigger: string, steps: string) => workflow(`trigger { ${trigger}; }\n${steps}`);

describe.skipIf(!hasX11())("triggers on X11", () => {
  test("one press of a chord is one run, with the locks on and when held, and typing waits for its release", async () => {
    const rig = await X11Rig.start();
    await rig.terminal("typed");
    const served = await rig.serve({ sign: on('chord "super+alt+k"', 'type "ok."') });
    await rig.user("key super+alt+k");
    await rig.expectTyped("typed", "ok.");
    await rig.user("key Num_Lock Caps_Lock super+alt+k");
    await rig.expectTyped("typed", "ok.ok.");
    await rig.user("key Caps_Lock keydown super+alt+k sleep 1 keyup alt+super sleep 0.1 keyup k");
    await rig.expectTyped("typed", "ok.ok.ok.");

    served.child.kill();
    await served.ended;
    await rig.user("key super+alt+k x");
    await rig.expectTyped("typed", "ok.ok.ok.\x1bkx");
  });

  test("runs take turns at the keyboard, and a run's own chord reaches the window", async () => {
    const rig = await X11Rig.start();
    await rig.terminal("typed");
    const served = await rig.serve({
      slow: on("chord F6", 'type "a"; shell "until [ -e go ]; do sleep .02; done"; type "b"'),
      quick: on("chord ctrl+l", 'shell "touch started"; key ctrl+l; type "c"'),
    });
    await rig.user("key F6");
    await rig.expectTyped("typed", "a");
    await rig.user("key ctrl+l");
    await eventually(() => rig.has("started"));
    rig.write({ go: "" });
    await rig.expectTyped("typed", "ab\fc");
    await rig.user("key ctrl+l");
    await rig.expectTyped("typed", "ab\fc\fc");
    expect(served.output.stderr).not.toContain("warning");
  });

  test("gates pick the workflow by the focused window, and chords follow the layout and the files", async () => {
    const rig = await X11Rig.start();
    await rig.terminal("notes", "My Notes", "Editor");
    await rig.terminal("chat", "general", "Chat");
    const served = await rig.serve({
      chat: on('chord "ctrl+alt+z"; when window-class="chat"', 'type "1"'),
      notes: on('chord "ctrl+alt+z"; when window-title="NOTES"', 'type "2"'),
    });
    await rig.user("key ctrl+alt+z");
    await rig.expectTyped("chat", "1");
    await rig.ask("setxkbmap", "de");
    await rig.succeed("focus editor");
    rig.write({ "flows/chat.kdl": on("chord F7", 'type "3"') });
    await eventually(() => served.output.stderr.includes("the chord F7"));
    await rig.user("key ctrl+alt+z");
    await rig.expectTyped("notes", "2");
    await rig.user("key F7");
    await rig.expectTyped("notes", "23");
  });

  test("a chord that another program holds is reported, and the rest are armed", async () => {
    const rig = await X11Rig.start();
    await rig.terminal("typed");
    const { output } = await rig.serve({
      a: on("chord alt+F4", 'type "no"'),
      b: on("chord F13", 'type "no"'),
      c: on("chord F8", 'type "yes"'),
    });
    expect(output.stderr).toContain("a: cannot arm its chord: another program holds it");
    expect(output.stderr).toContain("b: cannot arm its chord: the keyboard layout has no key `F13`");
    await rig.user("key F8");
    await rig.expectTyped("typed", "yes");
  });

  test("a hotstring is erased and expanded, but never when wflow types it", async () => {
    const rig = await X11Rig.start({ layout: "de" });
    await rig.terminal("typed");
    await rig.serve({
      sign: on('hotstring ";Sig"', 'type "<;Sig>"'),
      mail: on('hotstring "@ê"', 'type "<mail>"'),
      gated: on('hotstring "zz"; when window-class="elsewhere"', 'type "no"'),
    });
    let expected = "";
    const step = async (keys: string, typed: string) => {
      await rig.user(keys);
      await rig.expectTyped("typed", (expected += typed));
    };
    await step("type x;Sig", "x;Sig\x7f\x7f\x7f\x7f<;Sig>");
    await rig.succeed('type ";Sig"');
    expected += ";Sig";
    await step("key z z semicolon S Left i g", "zz;S\x1b[Dig");
    await step("key semicolon S o BackSpace i g", ";So\x7fig\x7f\x7f\x7f\x7f<;Sig>");
    await step("key at dead_circumflex e", "@ê\x7f\x7f<mail>");
  });
});

describe.skipIf(!hasSway())("triggers on Sway", () => {
  test("a chord fires once a press, through a reload, behind its gate, and until the server ends", async () => {
    const rig = await SwayRig.start();
    await rig.terminal("typed", "Notes", "editor");
    const served = await rig.serve({
      sign: on('chord "ctrl+alt+k"; when window-class="EDIT"', 'key o; type "k."'),
      gated: on('chord "ctrl+alt+k"; when window-title="chat"', 'type "no"'),
      text: on('hotstring ";x"', 'type "no"'),
    });
    expect(served.output.stderr).toContain("text: cannot arm its hotstring: wflow cannot hear hotstrings");
    await rig.user("-M ctrl -M alt -P k -s 800 -p k -m alt -m ctrl");
    await rig.expectTyped("typed", "ok.");

    // Only taking a binding away tells that it was there. This one just spares a run its wait for the release.
    const isBound = async () => (await rig.ask("swaymsg", "unbindsym --release Control+Mod1+k")).includes("true");
    expect(await isBound()).toBe(true);
    await rig.ask("swaymsg", "reload");
    await eventually(isBound);
    await rig.user("-M ctrl -M alt -k k");
    await rig.expectTyped("typed", "ok.ok.");

    served.child.kill();
    await served.ended;
    await rig.user("-M ctrl -M alt -k k");
    await rig.expectTyped("typed", "ok.ok.\x1b\v");
  });
});
