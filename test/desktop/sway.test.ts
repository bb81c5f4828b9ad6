import { describe, expect, test } from "vitest";
import { eventually } from "../support/sandbox.ts";
import { hasSway, quoted, soon, SwayRig, WIDE_TEXT } from "./rigs.ts";

const keysIn = (events: string) =>
  [...events.matchAll(/key: serial.*\((pressed|released)\)\s+sym: (\w+)/g)].map(
    ([, way, key]) => (way === "pressed" ? "+" : "-") + key,
  );

describe.skipIf(!hasSway())("on Sway", () => {
  test("text and keys arrive exactly, under any locale and on a seat with no keyboard", async () => {
    const rig = await SwayRig.start({ hasKeyboard: false });
    await rig.terminal("typed");
    const many = Array.from({ length: 300 }, (_, index) => String.fromCodePoint(0x4e00 + index)).join("");
    const keys = 'key ctrl+l; key shift+a; key B; key "-"; key plus; key Return; key shift+Tab; key alt+x; key Left';
    await rig.succeed(`type ${quoted(WIDE_TEXT + many)}; type "\\t\\n"; type "-é" delay-ms=5; ${keys}`, {
      env: { LANG: "C" },
    });
    await rig.expectTyped("typed", `${WIDE_TEXT}${many}\t\r-é\fAB-+\r\x1b[Z\x1bx\x1b[D`);
  });

  test("a held modifier applies to the keys that follow, until it is released", async () => {
    const rig = await SwayRig.start();
    await rig.terminal("typed");
    await rig.succeed(`
      key-down ctrl; key l; type "e"; key-up ctrl; key l
      key-down shift; key a; type "b"; key c clear-modifiers=#true`);
    await rig.expectTyped("typed", "\f\x05lABc");
  });

  test("nothing stays down after a run ends, is interrupted, or is killed", async () => {
    const rig = await SwayRig.start();
    const events = await rig.watchEvents();
    await rig.succeed("key-down F5");
    const expected = ["+F5", "-F5"];
    for (const signal of ["SIGINT", "SIGKILL"] as const) {
      const { child, ended } = rig.launch('key-down F6; wait "1h"');
      await eventually(() => keysIn(events()).at(-1) === "+F6");
      child.kill(signal);
      await ended;
      expected.push("+F6", "-F6");
      await soon(() => keysIn(events())).toEqual(expected);
    }
  });

  test("the pointer moves, clicks and scrolls, and lets go at the end", async () => {
    const rig = await SwayRig.start();
    const events = await rig.watchEvents();
    const { ended } = rig.launch(`
      move 5 5; shell "until [ -e entered ]; do sleep .02; done"
      move 300 200; move 10 -20 relative=#true; click; click 3; click 8; scroll -1 2; mouse-down 2`);
    await eventually(() => /wl_pointer\] enter/.test(events()));
    rig.write({ entered: "" });
    expect(await ended).toMatchObject({ status: 0, stderr: "" });
    const seen = (pattern: RegExp) => [...events().matchAll(pattern)].map((match) => match.slice(1).join(" "));
    await soon(() => seen(/button: (\d+) .*state: (\d)/g)).toEqual(
      [272, 273, 275, 274].flatMap((code) => [`${code} 1`, `${code} 0`]),
    );
    expect(seen(/motion: .* x, y: (\d+)\.0+, (\d+)\./g).slice(-2)).toEqual(["300 200", "310 180"]);
    expect(seen(/axis: \d \((\w+)\), discrete: (-?\d+)/g)).toEqual(["vertical 2", "horizontal -1"]);
  });

  test("windows match by title or app id, tiled or floating", async () => {
    const rig = await SwayRig.start();
    await rig.terminal("first", "Café notes", "editor");
    await rig.terminal("second", "日本語", "org.example.Chat");
    await rig.ask("swaymsg", "[app_id=editor] floating enable");
    await rig.succeed(`
      focus "CAFÉ"; type "1"; focus chat; type "2"; wait-window 本; focus EDITOR; type "3"
      when window=HEADLESS { type "wrong"; }`);
    await rig.expectTyped("first", "13");
    await rig.expectTyped("second", "2");
  });

  test("the clipboard holds plain text", async () => {
    const rig = await SwayRig.start();
    await rig.succeed('clipboard "<html>é 😀</html>"');
    await soon(() => rig.ask("wl-paste", "-n", "--type", "text/plain")).toBe("<html>é 😀</html>");
  });

  test("an unknown key, and a missing wtype, fail with the reason", async () => {
    const rig = await SwayRig.start();
    expect(await rig.run("key Retrun")).toMatchObject({ status: 2, stderr: expect.stringContaining("Unknown key") });
    const bare = { env: { PATH: rig.path("none") } };
    const advice = "install the package `wtype`";
    expect(await rig.run("type a", bare)).toMatchObject({ status: 2, stderr: expect.stringContaining(advice) });
    const { stdout } = await rig.wflow(["doctor"], bare);
    expect(stdout).toMatch(/^desktop: Sway, as SWAYSOCK is set\n +keys +missing/);
    expect(stdout).toMatch(/hotstrings +missing/);
    expect(stdout).toContain(`to mend: ${advice}`);
  });
});
