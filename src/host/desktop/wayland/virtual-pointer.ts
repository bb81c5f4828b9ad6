import path from "node:path";
import { Failure } from "../../../source/errors.ts";
import { sleep } from "../../sleep.ts";
import type { Pointer } from "../backend.ts";
import { Link } from "../link.ts";
import type { HeldChord } from "./held-chord.ts";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const MANAGER_NAME = "zwlr_virtual_pointer_manager_v1";
/** The ids of our objects. Each must be the next that is unused, and a callback's is free again once it has fired. */
const ID = { display: 1, registry: 2, callback: 3, manager: 4, pointer: 5 } as const;
const REQUEST = { motion: 0, motionAbsolute: 1, button: 2, frame: 4, axisSource: 5, axisDiscrete: 7 } as const;
const HEADER_SIZE = 8;
const FIXED_ONE = 256;
const DISTANCE_A_CLICK = 15;
/** Windows need a moment to notice a seat's first pointer. */
const SETTLING_TIME = 100;

/** The kernel's code for each of X11's buttons. */
const BUTTON_CODES: Readonly<Record<number, number>> = { 1: 0x110, 2: 0x112, 3: 0x111, 8: 0x113, 9: 0x114 };
const WHEEL_BUTTONS: Readonly<Record<number, [number, number]>> = { 4: [0, -1], 5: [0, 1], 6: [-1, 0], 7: [1, 0] };

const words = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer);
const now = (): number => Number(process.hrtime.bigint() / 1_000_000n);
const clamp = (value: number, size: number): number => Math.min(Math.max(value, 0), size - 1);

/** Just enough of the Wayland protocol for one virtual pointer. */
class Device {
  readonly #link: Link;
  readonly #syncs: (() => void)[] = [];
  #managerNumber: number | undefined;

  constructor(link: Link) {
    this.#link = link;
    link.readMessages(
      HEADER_SIZE,
      (header) => header.readUInt16LE(6),
      (message) => this.#hear(message),
    );
  }

  static async open(): Promise<Device> {
    const { XDG_RUNTIME_DIR = "", WAYLAND_DISPLAY = "wayland-0" } = process.env;
    const socket = path.resolve(XDG_RUNTIME_DIR, WAYLAND_DISPLAY);
    const device = new Device(await Link.open("the Wayland compositor", { path: socket }));
    await device.#create().catch((error: unknown) => {
      device.close();
      throw error;
    });
    return device;
  }

  /** Sends requests of the pointer as one frame. */
  async frame(...requests: [opcode: number, ...args: number[]][]): Promise<void> {
    for (const [opcode, ...args] of requests) this.#send(ID.pointer, opcode, words(...args));
    this.#send(ID.pointer, REQUEST.frame, words());
    await this.#sync();
  }

  close(): void {
    this.#link.close();
  }

  async #create(): Promise<void> {
    this.#send(ID.display, 1, words(ID.registry));
    await this.#sync();
    if (this.#managerNumber === undefined) throw new Failure(`this compositor lacks the protocol \`${MANAGER_NAME}\``);
    // With its NUL, the name fills whole words and needs no padding.
    const name = Buffer.from(`${MANAGER_NAME}\0`);
    this.#send(ID.registry, 0, Buffer.concat([words(this.#managerNumber, name.length), name, words(1, ID.manager)]));
    this.#send(ID.manager, 0, words(0, ID.pointer));
    await this.#sync();
    await sleep(SETTLING_TIME);
  }

  #send(object: number, opcode: number, body: Buffer): void {
    this.#link.assertOpen();
    this.#link.socket.write(Buffer.concat([words(object, ((HEADER_SIZE + body.length) << 16) | opcode), body]));
  }

  #sync(): Promise<void> {
    return this.#link.wait((resolve) => {
      this.#syncs.push(resolve);
      this.#send(ID.display, 0, words(ID.callback));
    });
  }

  #hear(message: Buffer): void {
    const object = message.readUInt32LE(0);
    if (object === ID.callback) this.#syncs.shift()?.();
    if (object === ID.registry && message.includes(MANAGER_NAME)) this.#managerNumber = message.readUInt32LE(8);
  }
}

/** The pointer of wlroots compositors. `layout` gives the box around all the outputs. */
export class VirtualPointer implements Pointer {
  readonly #chord: HeldChord;
  readonly #layout: () => Promise<Box>;
  #device: Device | undefined;

  constructor(chord: HeldChord, layout: () => Promise<Box>) {
    this.#chord = chord;
    this.#layout = layout;
  }

  async move(x: number, y: number, isRelative: boolean): Promise<void> {
    const device = await this.#open();
    if (isRelative) return device.frame([REQUEST.motion, now(), x * FIXED_ONE, y * FIXED_ONE]);
    const { width, height, ...corner } = await this.#layout();
    const [left, top] = [clamp(x - corner.x, width), clamp(y - corner.y, height)];
    await device.frame([REQUEST.motionAbsolute, now(), left, top, width, height]);
  }

  async click(button: number): Promise<void> {
    await this.toggle(button, true);
    await this.toggle(button, false);
  }

  async toggle(button: number, isDown: boolean): Promise<void> {
    const wheel = WHEEL_BUTTONS[button];
    if (wheel) return isDown ? this.scroll(...wheel) : undefined;
    const code = BUTTON_CODES[button];
    if (code === undefined) throw new Failure(`Wayland has no button ${button}`, { hint: "buttons go from 1 to 9" });
    const device = isDown || !this.#device ? await this.#open() : this.#device;
    await device.frame([REQUEST.button, now(), code, Number(isDown)]);
  }

  async scroll(dx: number, dy: number): Promise<void> {
    const device = await this.#open();
    for (const [axis, clicks] of [dy, dx].entries()) {
      if (clicks === 0) continue;
      const distance = clicks * DISTANCE_A_CLICK * FIXED_ONE;
      await device.frame([REQUEST.axisSource, 0], [REQUEST.axisDiscrete, now(), axis, distance, clicks]);
    }
  }

  close(): void {
    this.#device?.close();
  }

  async #open(): Promise<Device> {
    await this.#chord.awaitRelease();
    return (this.#device ??= await Device.open());
  }
}
