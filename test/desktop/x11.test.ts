import { describe, expect, test } from "vitest";
import { eventually, ROOT } from "../support/sandbox.ts";
import { hasX11, quoted, soon, WIDE_TEXT, X11Rig } from "./rigs.ts";

/** With nowhere to unpack it, the addon cannot load. */
const WITHOUT_ADDON = { env: { TMPDIR: "/nonexistent" } };

describe.skipIf(!hasX11())("on X11", () => {
  test.each(["us", "de", "fr"])("text arrives exactly on the %s layout, with Caps Lock on too", async (layout) => {
    const rig = await X11Rig.start({ layout });
    await rig.terminal("typed");
    await rig.succeed(
      `type ${quoted(WIDE_TEXT)}; type "\\t\\r\\n\\n"; key a; key "1"; key "@"; key shift+z; key ctrl+w`,
    );
    await rig.expectTyped("typed", `${WIDE_TEXT}\t\r\ra1@Z\x17`);
    const keymap = await rig.ask("xkbcomp", "-xkb", rig.env["DISPLAY"] ?? "", "-");
    expect(keymap).toContain("xkb_symbols");
    expect(keymap, "the spare keys are spare again").not.toMatch(/U65E5|U0*1F600/);

    await rig.terminal("locked", "locked", "Locked");
    await rig.user("key Caps_Lock");
    await rig.succeed(`type ${quoted(WIDE_TEXT)}; key b`);
    await rig.user("key 39");
    await rig.expectTyped("locked", `${WIDE_TEXT}bS`);
  });

  test("text arrives exactly while the second of two layouts is active, which stays active", async () => {
    const rig = await X11Rig.start();
    await rig.ask("setxkbmap", "us,ru", "-option", "grp:caps_toggle");
    await rig.terminal("typed");
    // xdotool would put the layout back after each key.
    const press = (keycode: number) => `
      const x = await (await import("${ROOT}/src/host/desktop/x11/connection.ts")).Connection.open();
      await x.enableInput();
      for (const isDown of [true, false]) x.fakeKey(${keycode}, isDown);
      await x.sync();
      x.link.close();`;
    const [capsLock, letterA] = [66, 38];
    await rig.ask(process.execPath, "-e", press(capsLock));
    await rig.succeed('type "Hi, мир"; key b; key-down c; key-up c');
    await rig.ask(process.execPath, "-e", press(letterA));
    await rig.expectTyped("typed", "Hi, мирbcф");
  });

  test("text may lack more characters than there are spare keys", async () => {
    const rig = await X11Rig.start();
    await rig.terminal("typed");
    const text = Array.from({ length: 45 }, (_, index) => `${String.fromCodePoint(0x4e00 + index)}x`).join("");
    await rig.succeed(`type "${text}"; type "é é" delay-ms=5`);
    await rig.expectTyped("typed", `${text}é é`);
  });

  test("a terminal that is frozen for a while loses none of them", async () => {
    const rig = await X11Rig.start();
    await rig.terminal("typed");
    const pid = await rig.ask("xdotool", "getactivewindow", "getwindowpid");
    await rig.succeed(`shell "kill -STOP ${pid}; (sleep 2; kill -CONT ${pid}) >/dev/null 2>&1 &"; type "日本語 é"`);
    await rig.expectTyped("typed", "日本語 é");
  });

  test("a window that takes pings keeps the lent keys until it answers", async () => {
    const rig = await X11Rig.start();
    const { output } = rig.start(process.execPath, [`${ROOT}/test/desktop/slow-window.ts`]);
    await eventually(async () => (await rig.ask("xdotool", "getactivewindow", "getwindowname")) === "Slow");
    await rig.succeed('type "日本"');
    await soon(() => output.stdout).toBe("日本");
  });

  test.each([
    ["with the addon", {}],
    ["without it", WITHOUT_ADDON],
  ])("keys and the pointer work %s", async (_, options) => {
    const rig = await X11Rig.start();
    const events = await rig.watchEvents();
    const plain = "Return Escape BackSpace Delete Insert Tab Home End Left Up space Menu F5 F12 F13 KP_Enter KP_1";
    const keys = [...plain.split(" "), "XF86AudioMute", "XF86AudioNext", "eacute", "Cyrillic_a"];
    await rig.succeed(
      `move 300 200; click; move 10 -20 relative=#true; click 3; click 2; click 8; click 9
      mouse-down 1; move 400 400; mouse-up 1; scroll -1 2; scroll 1 -1
      key pgdn; key ctrl+super+alt+k; key plus; key-down ctrl; key ctrl+x; key y; key-up ctrl
      ${keys.map((key) => `key ${key}`).join("\n")}`,
      options,
    );
    const taps = (names: string[]) => names.flatMap((name) => [`+${name}`, `-${name}`]);
    await soon(events).toEqual([
      ...taps(["1@300,200", "3@310,180", "2@310,180", "8@310,180", "9@310,180"]),
      ..."+1@310,180 -1@400,400".split(" "),
      ...taps([6, 5, 5, 7, 4].map((button) => `${button}@400,400`)),
      ..."+Next -Next +Control_L +Super_L +Alt_L +k -k -Alt_L -Super_L -Control_L".split(" "),
      ..."+Shift_L +plus -plus -Shift_L +Control_L +x -x +y -y -Control_L".split(" "),
      ...taps(keys),
    ]);
  });

  test("nothing stays down after a run ends, fails or is interrupted", async () => {
    const rig = await X11Rig.start();
    const events = await rig.watchEvents();
    const hold = "move 50 60; key-down ctrl+shift; mouse-down 1";
    const once = "+Control_L +Shift_L +1@50,60 -1@50,60 -Shift_L -Control_L".split(" ");
    await rig.succeed(hold);
    expect(await rig.run(`${hold}; shell "false"`)).toMatchObject({ status: 2 });
    const expected = [...once, ...once];
    for (const [signal, status] of [
      ["SIGINT", 130],
      ["SIGTERM", 143],
      ["SIGHUP", 129],
    ] as const) {
      const { child, ended } = rig.launch(`${hold}; wait "1h"`);
      await eventually(() => events().length === expected.length + 3);
      child.kill(signal);
      expect(await ended).toMatchObject({ status });
      expected.push(...once);
    }
    await soon(events).toEqual(expected);
  });

  test("nothing stays down when the process exits in mid-run", async () => {
    const rig = await X11Rig.start();
    const events = await rig.watchEvents();
    const script = `
      const desktop = (await import("${ROOT}/src/host/desktop/desktop.ts")).createDesktop();
      await desktop.send({ kind: "key-down", chord: "ctrl" }, { runId: "run", signal: AbortSignal.any([]) });
      process.exit(3);`;
    expect(await rig.start(process.execPath, ["-e", script]).ended).toMatchObject({ status: 3 });
    await soon(events).toEqual(["+Control_L", "-Control_L"]);
  });

  test("an interrupt stops the typing, and gives Caps Lock back", async () => {
    const rig = await X11Rig.start();
    await rig.terminal("typed");
    await rig.user("key Caps_Lock");
    const { child, ended } = rig.launch('type "a日c" delay-ms=600000');
    await rig.expectTyped("typed", "a");
    child.kill("SIGINT");
    expect(await ended).toMatchObject({ status: 130 });
    await rig.user("key 39");
    await rig.expectTyped("typed", "aS");
  });

  test("a modifier that someone else holds is kept out of text, and is not pressed again", async () => {
    const rig = await X11Rig.start();
    await rig.terminal("typed");
    await rig.user("keydown ctrl");
    await rig.succeed('key l; type "ab"; key l');
    await rig.user("keydown ctrl");
    await rig.succeed("key m clear-modifiers=#true; key-down shift; key n clear-modifiers=#true");
    await rig.expectTyped("typed", "\fablmn");
  });

  test("windows match by title or class, in any letter case and script", async () => {
    const rig = await X11Rig.start();
    await rig.terminal("first", "Café notes", "Editor");
    await rig.terminal("second", "日本語 Привет ő 한글 😀", "Chat");
    await rig.terminal("third", "plain", "Other");
    await rig.succeed(`
      focus "CAFÉ"; type "1"; focus "日本語 привет ő 한글 😀"; type "2"; focus editor; type "3"
      when window=nowhere { type "wrong"; else { wait-window PLAIN; type "4"; } }`);
    await rig.expectTyped("first", "134");
    await rig.expectTyped("second", "2");
    const { status, stderr } = await rig.run("focus nowhere");
    expect([status, stderr]).toEqual([2, expect.stringContaining("no window matches `nowhere`")]);
  });

  test("`wait-window` waits for a window that opens later, with no window manager too", async () => {
    const rig = await X11Rig.start({ isManaged: false });
    const { ended } = rig.launch(
      'wait-window late timeout="40s"; shell "until [ -e late ]; do sleep .02; done"; focus late; type "hi"',
    );
    await rig.terminal("late");
    expect(await ended).toMatchObject({ status: 0 });
    await rig.expectTyped("late", "hi");
  });

  test.each([
    ['type "ab\\u{1}"', "the text holds U+0001, which no key types"],
    ["key ctrl+Retrun", "no key is named `Retrun`"],
    ["key-down ctrl+XF86Nothing", "no key is named `XF86Nothing`"],
  ])("`%s` fails, and leaves no trace", async (step, message) => {
    const rig = await X11Rig.start();
    await rig.terminal("typed");
    const { status, stderr } = await rig.run(`${step} on-error=continue; key z`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    await rig.expectTyped("typed", "z");
  });

  test("a display that goes away, or is not there, fails the step and not the process", async () => {
    const rig = await X11Rig.start({ isManaged: false });
    const { ended } = rig.launch('key-down shift; shell "touch held; until [ -e gone ]; do sleep .02; done"; key a');
    await eventually(() => rig.has("held"));
    rig.server?.child.kill();
    await rig.server?.ended;
    rig.write({ gone: "" });
    expect(await ended).toMatchObject({ status: 2, stderr: expect.stringContaining("was lost") });

    const steps = 'unless window=any { shell "echo absent"; }; click';
    expect(await rig.run(steps, { env: { DISPLAY: "not a display" } })).toMatchObject({
      status: 2,
      stdout: "absent\n",
      stderr: expect.stringContaining("cannot use the X display `not a display`"),
    });
  });

  test("the clipboard outlives the run, through xclip or else xsel", async () => {
    const rig = await X11Rig.start({ isManaged: false });
    const pasted = () => rig.ask("xclip", "-o", "-selection", "clipboard");
    await rig.succeed(`clipboard ${quoted(WIDE_TEXT)}`);
    await soon(pasted).toBe(WIDE_TEXT.trim());
    await rig.bash('mkdir only && ln -s "$(command -v xsel)" only');
    await rig.succeed('clip "-n é $HOME"', { env: { PATH: rig.path("only") } });
    await soon(pasted).toBe("-n é $HOME");
    const { status, stderr } = await rig.run("clip x", { env: { PATH: rig.path("none") } });
    expect([status, stderr]).toEqual([2, expect.stringContaining("install the package `xclip`")]);
  });

  test("doctor names the back end and the package that is missing", async () => {
    const rig = await X11Rig.start();
    const { status, stdout } = await rig.wflow(["doctor"], { env: { PATH: rig.path("none") } });
    expect(status).toBe(0);
    expect(stdout).toMatch(/^desktop: X11, as DISPLAY is set\n +keys +ok +/);
    expect(stdout).toMatch(/hotstrings +ok +RECORD/);
    expect(stdout).toMatch(/clipboard +missing +cannot find `xclip` or `xsel`/);
    expect(stdout).toContain("to mend: install the package `libnotify-bin`");
    expect(stdout).not.toContain("untried");
    if (process.arch === "x64") expect(stdout).toContain("nut.js");
  });
});
