import { expect, test, vi } from "vitest";
import type { Backend } from "../../src/host/desktop/backend.ts";
import { characterOf, keysymOf, xkbName } from "../../src/host/desktop/keysyms.ts";
import { choosePlatform } from "../../src/host/desktop/platform.ts";
import { Triggers } from "../../src/host/desktop/triggers.ts";
import { Turn } from "../../src/host/desktop/turn.ts";
import { decodeCompoundText } from "../../src/host/desktop/x11/compound-text.ts";
import type { TriggerListener } from "../../src/model/host/desktop.ts";

test.each([
  [{ HYPRLAND_INSTANCE_SIGNATURE: "a", SWAYSOCK: "b", WAYLAND_DISPLAY: "c", DISPLAY: "d" }, "linux", "hyprland"],
  [{ SWAYSOCK: "b", WAYLAND_DISPLAY: "c", DISPLAY: "d" }, "linux", "sway"],
  [{ WAYLAND_DISPLAY: "c", DISPLAY: "d" }, "linux", "wayland"],
  [{ WAYLAND_DISPLAY: "", DISPLAY: "d" }, "linux", "x11"],
  [{}, "linux", undefined],
  [{ DISPLAY: "d" }, "darwin", "macos"],
  [{}, "win32", "windows"],
] as const)("%j on %s is %s", (env, system, platform) => {
  expect(choosePlatform(env, system)).toBe(platform);
});

test.each([
  ["é", 0xe9, "é", "eacute"],
  ["😀", 0x101f600, "😀", "U1F600"],
  ["U20AC", 0x10020ac, "€", "U20AC"],
  ["Cyrillic_a", 0x6c1, "а", "Cyrillic_a"],
  [";", 0x3b, ";", "semicolon"],
  ["super", 0xffeb, undefined, "Super_L"],
  ["XF86AudioMute", 0x1008ff12, undefined, "XF86AudioMute"],
])("the key %s", (key, keysym, character, name) => {
  expect([keysymOf(key), characterOf(keysym), xkbName(key)]).toEqual([keysym, character, name]);
});

test("a key's name cannot carry a command to a compositor", () => {
  expect(() => xkbName("a; exec true")).toThrow("no key is named");
});

test.each([
  ["caf\xe9", "café"],
  ["\x1b$(BF|K\\\x1b(B ok", "日本 ok"],
  ["\x1b-L\xbc\xd8\xe0 \x1b-A\xe9", "Мир é"],
  ["a\x1b%G\xf0\x9f\x98\x80\x1b%@b", "a😀b"],
])("the compound text %j is %s", (bytes, text) => {
  expect(decodeCompoundText(Buffer.from(bytes, "latin1"))).toBe(text);
});

test("runs get their turns in order, and one that is cancelled stops waiting", async () => {
  const turn = new Turn();
  const { signal } = new AbortController();
  const order: string[] = [];
  await turn.take("first", signal);
  const waiting = ["second", "third"].map(async (run) => {
    await turn.take(run, signal);
    order.push(run);
    turn.end();
  });
  const impatient = new AbortController();
  const cancelled = turn.take("fourth", impatient.signal);
  impatient.abort(new Error("stopped"));
  await expect(cancelled).rejects.toThrow("stopped");
  expect(order).toEqual([]);
  turn.end();
  await Promise.all(waiting);
  expect(order).toEqual(["second", "third"]);
});

test("hotstrings that are armed at once share one watch", async () => {
  const watchTyping = vi.fn<() => Promise<() => void>>(async () => () => {});
  const triggers = new Triggers({ watchTyping } as unknown as Backend, async () => {});
  const listenerOf = (text: string) => ({ trigger: { kind: "hotstring", text } }) as TriggerListener;
  await Promise.all([";a", ";b"].map((text) => triggers.arm(listenerOf(text))));
  expect(watchTyping).toHaveBeenCalledOnce();
});
