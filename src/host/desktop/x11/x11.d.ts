/** The part of the `x11` package that we use. Arguments are in the order of the X protocol's own requests. */
declare module "x11" {
  import type { EventEmitter } from "node:events";
  import type { Duplex } from "node:stream";

  /** Returns true to say that an error was handled. */
  export type Callback<T> = (error: (Error & { error?: number }) | null | undefined, result: T) => boolean;

  export interface Display {
    readonly min_keycode: number;
    readonly max_keycode: number;
    readonly screen: readonly { readonly root: number }[];
  }

  export interface XEvent {
    readonly name: string;
    readonly keycode: number;
    readonly time: number;
    /** The modifiers and buttons that were down. */
    readonly buttons: number;
    /** A client message's words. */
    readonly data?: readonly number[];
  }

  export interface Property {
    readonly type: number;
    readonly data: Buffer;
  }

  interface Range {
    readonly first: number;
    readonly last: number;
  }

  export interface Recorded {
    readonly category: number;
    /** Tells one client from another. */
    readonly xidBase: number;
    readonly data: Buffer;
  }

  // oxfmt-ignore
  export interface Extensions {
    xtest: {
      FakeInput(type: number, detail: number, time: number, root: number, x: number, y: number): void;
    };
    xkb: {
      readonly UseCoreKbd: number;
      GetState(device: number, done: Callback<{ lockedMods: number; lockedGroup: number }>): void;
      LatchLockState(
        device: number, affectLocks: number, locks: number, locksGroup: boolean, group: number,
        affectLatches: number, latches: number, latchesGroup: boolean, groupLatch: number,
      ): void;
    };
    record: {
      readonly CS: { readonly AllClients: number };
      readonly Category: Readonly<Record<"FromServer" | "FromClient" | "ClientDied" | "StartOfData", number>>;
      CreateContext(
        context: number, header: number, clients: number[],
        ranges: { coreRequests: Range; deviceEvents: Range; clientDied: boolean }[],
      ): void;
      EnableContext(context: number, onData: (recorded: Recorded) => void, done: Callback<unknown>): void;
    };
  }

  // oxfmt-ignore
  export interface Client extends EventEmitter {
    seq_num: number;
    readonly pack_stream: { put(request: Buffer): void; submit(): void };
    /** By request. The fourth item gathers the replies of a request that has many. */
    readonly replies: Record<number, unknown[]>;
    require<Name extends keyof Extensions>(name: Name, done: Callback<Extensions[Name]>): void;
    AllocID(): number;
    InternAtom(onlyIfExists: boolean, name: string, done: Callback<number>): void;
    GetProperty(
      deletes: number, window: number, name: number, type: number, offset: number, length: number,
      done: Callback<Property>,
    ): void;
    QueryTree(window: number, done: Callback<{ children: number[] }>): void;
    GetWindowAttributes(window: number, done: Callback<{ mapState: number }>): void;
    GetInputFocus(done: Callback<{ focus: number }>): void;
    SetInputFocus(window: number, revertTo: number, done: Callback<void>): void;
    SendClientMessage(
      destination: number, window: number, type: number, format: number, data: number[], eventMask?: number,
    ): void;
    ChangeWindowAttributes(window: number, attributes: { eventMask: number }): void;
    GetKeyboardMapping(first: number, count: number, done: Callback<number[][]>): void;
    ChangeKeyboardMapping(first: number, keysymsEach: number, keysyms: number[]): void;
    GetModifierMapping(done: Callback<number[][]>): void;
    QueryPointer(window: number, done: Callback<{ keyMask: number }>): void;
    QueryKeymap(done: Callback<Buffer>): void;
    GrabKey(
      window: number, ownerEvents: number, modifiers: number, keycode: number, pointerMode: number,
      keyboardMode: number, done: Callback<void>,
    ): void;
    UngrabKey(window: number, keycode: number, modifiers: number): void;
  }

  export function createClient(
    options: { display: string; stream: Duplex; auth: undefined; shm: false; disableBigRequests: true },
    done: Callback<Display>,
  ): Client;

  export function parseDisplay(display: string): { host: string; displayNum: string; screenNum: string | number };
}
