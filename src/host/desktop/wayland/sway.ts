import type { Chord } from "../../../parser/kdl/chord.ts";
import { type Backend, firstMatch, NO_WINDOW, type WindowNames, type Windows } from "../backend.ts";
import { xkbName } from "../keysyms.ts";
import { type Binder, Bindings } from "./bindings.ts";
import { SwayIpc, type SwayNode } from "./sway-ipc.ts";
import { VirtualPointer } from "./virtual-pointer.ts";
import { WtypeKeyboard } from "./wtype.ts";

const MODIFIERS: Readonly<Record<string, string>> = { ctrl: "Control", alt: "Mod1", super: "Mod4", shift: "Shift" };

export async function openSway(): Promise<Backend> {
  const ipc = await SwayIpc.open();
  const chords = new Bindings(binderOf(ipc));
  const keyboard = new WtypeKeyboard(chords.held, async () =>
    (await ipc.inputs()).some(({ type }) => type === "keyboard"),
  );
  const pointer = new VirtualPointer(chords.held, async () => (await ipc.tree()).rect);
  return {
    keyboard,
    pointer,
    windows: windowsOf(ipc),
    chords,
    close: () => [keyboard, pointer, ipc].forEach((part) => part.close()),
  };
}

function windowsIn(node: SwayNode): (WindowNames & { id: string; isFocused: boolean })[] {
  if (node.pid === undefined) return [...node.nodes, ...node.floating_nodes].flatMap(windowsIn);
  const names = { title: node.name ?? "", class: node.app_id ?? node.window_properties?.class ?? "" };
  return [{ id: String(node.id), isFocused: node.focused, ...names }];
}

function windowsOf(ipc: SwayIpc): Windows {
  return {
    find: async (name) => firstMatch(windowsIn(await ipc.tree()), name),
    activate: (id) => ipc.command(`[con_id=${id}] focus`),
    focused: async () => windowsIn(await ipc.tree()).find(({ isFocused }) => isFocused) ?? NO_WINDOW,
  };
}

const spell = ({ modifiers, key }: Chord): string =>
  [...modifiers.map((modifier) => MODIFIERS[modifier]), xkbName(key)].join("+");

/** A binding runs `nop`, whose words come back to us in an event, so no process is started. */
function binderOf(ipc: SwayIpc): Binder {
  return {
    listen: (bindings) =>
      ipc.subscribe(["binding", "workspace"], ({ change, binding }) => {
        if (binding) bindings.hear(binding.command.replace(/^nop /, ""));
        else if (change === "reload") void bindings.restore();
      }),
    async bind(chord, { press, release }) {
      await ipc.command(`bindsym --no-repeat ${spell(chord)} nop ${press}`);
      await ipc.command(`bindsym --release ${spell(chord)} nop ${release}`);
    },
    async unbind(chord) {
      // Sway refuses where someone has already taken the binding away.
      for (const flag of ["--no-repeat", "--release"])
        await ipc.command(`unbindsym ${flag} ${spell(chord)}`).catch(() => {});
    },
  };
}
