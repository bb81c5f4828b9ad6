import { pollUntil } from "../../sleep.ts";
import type { Pointer } from "../backend.ts";
import { NUT_BUTTONS } from "../nut.ts";
import type { Addon } from "./addon.ts";
import { type Connection, EVENT } from "./connection.ts";

const WHEEL = { up: 4, down: 5, left: 6, right: 7 } as const;
const FIRST_BUTTON_MASK = 0x100;
const PATIENCE = 3000;
const POLL = 2;

/** A window manager freezes the pointer while it thinks about a click. A move in that time would move the click too. */
async function awaitButtonUp(x: Connection, button: number): Promise<void> {
  const mask = NUT_BUTTONS.has(button) ? FIRST_BUTTON_MASK << (button - 1) : 0;
  const isUp = async (): Promise<boolean> => {
    const { keyMask } = await x.ask<{ keyMask: number }>((client, done) => client.QueryPointer(x.root, done));
    return (keyMask & mask) === 0;
  };
  await pollUntil(isUp, { every: POLL, within: PATIENCE });
}

export function createPointer(x: Connection, addon: Addon | undefined): Pointer {
  const toggle = (button: number, isDown: boolean): void => {
    const name = NUT_BUTTONS.get(button);
    if (addon && name) addon((nut) => nut.mouseToggle(isDown ? "down" : "up", name));
    else x.fake(isDown ? EVENT.buttonPress : EVENT.buttonRelease, button);
  };
  const click = (button: number, times: number): void => {
    for (let left = times; left > 0; left--) for (const isDown of [true, false]) toggle(button, isDown);
  };
  return {
    async move(left, top, isRelative) {
      if (addon && !isRelative) addon((nut) => nut.moveMouse(Math.max(0, left), Math.max(0, top)));
      else x.fake(EVENT.motion, Number(isRelative), left, top);
      await x.sync();
    },
    async click(button) {
      click(button, 1);
      await awaitButtonUp(x, button);
    },
    async toggle(button, isDown) {
      toggle(button, isDown);
      await (isDown ? x.sync() : awaitButtonUp(x, button));
    },
    async scroll(dx, dy) {
      click(dx < 0 ? WHEEL.left : WHEEL.right, Math.abs(dx));
      click(dy < 0 ? WHEEL.up : WHEEL.down, Math.abs(dy));
      await x.sync();
    },
  };
}
