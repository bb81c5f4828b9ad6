import { type ActionParameters, type ArgumentsOf, type EffectAction, effectAction } from "../../model/action.ts";
import type { DesktopInput } from "../../model/host/desktop.ts";
import { t } from "../../model/type.ts";
import { chordText, lintChord, parseChord } from "../../parser/kdl/chord.ts";
import { parseDuration } from "../../parser/kdl/duration.ts";
import { Failure } from "../../source/errors.ts";
import { formatDuration } from "../../source/wording.ts";
import { DURATION } from "./wait.ts";

const WINDOW_POLL = 100;
const PIXELS = { type: t.int, min: -32_768, max: 32_767, positional: "also" } as const;
const BUTTON = { type: t.int, min: 1, max: 255, help: "1 is left, 2 middle, 3 right, 8 back and 9 forward." } as const;

const CHORD = {
  type: t.str,
  positional: "only",
  help: "Modifiers and one key, joined by `+`.",
  refine: (chord: string) => chordText(parseChord(chord)),
  lint: lintChord,
} as const;

export const WINDOW_NAME = {
  type: t.str,
  help: "Part of a window's title or class, in any letter case.",
  refine(name: string): string {
    if (name === "") throw new Failure("a window's name cannot be empty");
    return name;
  },
} as const;

function input<const P extends ActionParameters>(
  name: string,
  help: string,
  params: P,
  inputOf: (args: ArgumentsOf<P>) => DesktopInput,
): EffectAction {
  return effectAction({
    name,
    help,
    effect: "desktop",
    params,
    headline: Object.keys(params).filter((each) => params[each]?.positional),
    perform: (args, context) => context.host.desktop.send(inputOf(args), context).then(() => null),
  });
}

const INPUT_STEPS = [
  input(
    "type",
    "Types text.",
    {
      text: { type: t.str, positional: "only", help: "Any Unicode text." },
      "delay-ms": { type: t.int, min: 0, default: 0, help: "The pause between characters." },
    },
    (args) => ({ kind: "type", text: args.text, delay: Number(args["delay-ms"]) }),
  ),
  input(
    "key",
    "Presses the modifiers, taps the key, and releases them.",
    { chord: CHORD, "clear-modifiers": { type: t.bool, default: false, help: "First releases held modifiers." } },
    (args) => ({ kind: "key", chord: args.chord, clearModifiers: args["clear-modifiers"] }),
  ),
  input("key-down", "Presses keys and holds them.", { chord: CHORD }, ({ chord }) => ({ kind: "key-down", chord })),
  input("key-up", "Releases held keys.", { chord: CHORD }, ({ chord }) => ({ kind: "key-up", chord })),
  input("click", "Clicks a button.", { button: { ...BUTTON, positional: "also", default: 1 } }, ({ button }) => ({
    kind: "click",
    button: Number(button),
  })),
  ...(["mouse-down", "mouse-up"] as const).map((kind) =>
    input(kind, "One half of a click.", { button: { ...BUTTON, positional: "only" } }, ({ button }) => ({
      kind,
      button: Number(button),
    })),
  ),
  input(
    "move",
    "Moves the pointer.",
    {
      x: { ...PIXELS, help: "Pixels from the left: write `move X Y`." },
      y: { ...PIXELS, help: "Pixels from the top: write `move X Y`." },
      relative: { type: t.bool, default: false, help: "Moves by, not to." },
    },
    ({ x, y, relative }) => ({ kind: "move", x: Number(x), y: Number(y), relative }),
  ),
  input(
    "scroll",
    "Turns the wheel.",
    {
      dx: { ...PIXELS, help: "Clicks to the right: write `scroll DX DY`." },
      dy: { ...PIXELS, help: "Clicks down: write `scroll DX DY`." },
    },
    ({ dx, dy }) => ({ kind: "scroll", dx: Number(dx), dy: Number(dy) }),
  ),
];

const focus = effectAction({
  name: "focus",
  help: "Activates the first matching window.",
  effect: "desktop",
  params: { window: { ...WINDOW_NAME, positional: "also" } },
  headline: ["window"],
  async perform({ window }, context) {
    if (await context.host.desktop.focus(window, context)) return null;
    throw new Failure(`no window matches \`${window}\``, { hint: "put `wait-window` first if it is still opening" });
  },
});

const waitWindow = effectAction({
  name: "wait-window",
  aliases: ["await-window"],
  help: "Waits until a matching window exists.",
  effect: "desktop",
  params: {
    window: { ...WINDOW_NAME, positional: "only" },
    timeout: { ...DURATION, default: 5000, aliases: { "timeout-ms": t.int }, help: "How long to wait." },
  },
  headline: ["window"],
  async perform({ window, timeout }, { host, signal }) {
    const limit = parseDuration(timeout);
    for (const start = performance.now(); ; await host.sleep(WINDOW_POLL, signal)) {
      const found = await host.desktop.hasWindow(window);
      if (found) return null;
      if (found === undefined) throw new Failure("there is no desktop to look for windows on");
      if (performance.now() - start >= limit)
        throw new Failure(`no window matched \`${window}\` within ${formatDuration(limit)}`);
    }
  },
});

const notify = effectAction({
  name: "notify",
  help: "Shows a desktop notification or, where none can be shown, writes it to standard error.",
  effect: "notice",
  params: {
    title: { type: t.str, positional: "only", help: "The notification's first line." },
    body: { type: t.str, default: "", help: "Its text." },
  },
  headline: ["title"],
  async perform({ title, body }, { host, masker }) {
    const wasShown = await host.desktop.notify(masker.text(title), masker.text(body));
    if (!wasShown) host.announce(masker.text(body ? `${title}: ${body}` : title));
    return null;
  },
});

const clipboard = effectAction({
  name: "clipboard",
  aliases: ["clip"],
  help: "Sets the clipboard.",
  effect: "desktop",
  params: { text: { type: t.str, positional: "only", help: "The text to copy." } },
  headline: ["text"],
  perform: ({ text }, context) => context.host.desktop.setClipboard(text, context).then(() => null),
});

export const DESKTOP_STEPS = [...INPUT_STEPS, focus, waitWindow, notify, clipboard];
