import { setTimeout as sleep } from "node:timers/promises";
import type { Property } from "x11";
import { Failure } from "../../../source/errors.ts";
import { firstMatch, NO_WINDOW, type WindowNames, type Windows } from "../backend.ts";
import { decodeCompoundText } from "./compound-text.ts";
import { type Connection, XError } from "./connection.ts";

const LONGEST_PROPERTY = 0x10000;
const VIEWABLE = 2;
const REVERT_TO_PARENT = 2;
/** A window manager obeys a pager, where it might refuse an application. */
const FROM_A_PAGER = 2;
const FOCUS_PATIENCE = 3000;
const POLL = 3;

/** A window may close between two requests. */
function orElse<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (error instanceof XError) return fallback;
    throw error;
  };
}

/** Windows as the window manager lists them or, with none, as the server does. */
export class XWindows implements Windows {
  readonly #x: Connection;

  constructor(x: Connection) {
    this.#x = x;
  }

  async areManaged(): Promise<boolean> {
    return (await this.#rootIds("_NET_CLIENT_LIST")) !== undefined;
  }

  async find(name: string): Promise<string | undefined> {
    const ids = (await this.#rootIds("_NET_CLIENT_LIST")) ?? (await this.#topLevel());
    const windows = await Promise.all(ids.map(async (id) => ({ id: String(id), ...(await this.#namesOf(id)) })));
    return firstMatch(windows, name);
  }

  async activate(id: string): Promise<void> {
    const x = this.#x;
    const window = Number(id);
    if (!(await this.areManaged()))
      return x.ask((client, done) => client.SetInputFocus(window, REVERT_TO_PARENT, done));
    const [workspace] = idsIn(await this.#property(window, "_NET_WM_DESKTOP")) ?? [];
    // Some window managers only flag a window that is on another workspace.
    if (workspace !== undefined && workspace >= 0) await this.#tell(x.root, "_NET_CURRENT_DESKTOP", workspace);
    await this.#tell(window, "_NET_ACTIVE_WINDOW", FROM_A_PAGER);
    for (const start = performance.now(); (await this.#active()) !== window; await sleep(POLL)) {
      if (performance.now() - start > FOCUS_PATIENCE)
        throw new Failure("the window manager did not give that window the focus");
    }
  }

  async focused(): Promise<WindowNames> {
    const id = await this.#active();
    return id ? this.#namesOf(id) : NO_WINDOW;
  }

  async #active(): Promise<number | undefined> {
    const ids = await this.#rootIds("_NET_ACTIVE_WINDOW");
    return ids ? ids[0] : (await this.#x.ask<{ focus: number }>((client, done) => client.GetInputFocus(done))).focus;
  }

  async #topLevel(): Promise<number[]> {
    const x = this.#x;
    const { children } = await x.ask<{ children: number[] }>((client, done) => client.QueryTree(x.root, done));
    const attributes = await Promise.all(
      children.map((id) =>
        x.ask<{ mapState: number }>((client, done) => client.GetWindowAttributes(id, done)).catch(orElse(undefined)),
      ),
    );
    return children.filter((_, index) => attributes[index]?.mapState === VIEWABLE);
  }

  async #namesOf(window: number): Promise<WindowNames> {
    const [title, oldTitle, classes] = await Promise.all(
      ["_NET_WM_NAME", "WM_NAME", "WM_CLASS"].map((name) => this.#text(window, name)),
    );
    // WM_CLASS holds two names, each ended by NUL, so no text can match across them.
    return { title: title || oldTitle || "", class: classes ?? "" };
  }

  async #text(window: number, name: string): Promise<string | undefined> {
    const property = await this.#property(window, name);
    if (property?.type === (await this.#atom("COMPOUND_TEXT"))) return decodeCompoundText(property.data);
    return property?.data.toString(property.type === (await this.#atom("UTF8_STRING")) ? "utf8" : "latin1");
  }

  async #rootIds(name: string): Promise<number[] | undefined> {
    return idsIn(await this.#property(this.#x.root, name));
  }

  async #property(window: number, name: string): Promise<Property | undefined> {
    const atom = await this.#atom(name);
    const property = await this.#x
      .ask<Property>((client, done) => client.GetProperty(0, window, atom, 0, 0, LONGEST_PROPERTY, done))
      .catch(orElse(undefined));
    return property?.type ? property : undefined;
  }

  async #tell(window: number, message: string, value: number): Promise<void> {
    this.#x.client.SendClientMessage(this.#x.root, window, await this.#atom(message), 32, [value]);
  }

  #atom(name: string): Promise<number> {
    return this.#x.ask((client, done) => client.InternAtom(false, name, done));
  }
}

const idsIn = (property: Property | undefined): number[] | undefined =>
  property && Array.from({ length: property.data.length / 4 }, (_, index) => property.data.readInt32LE(4 * index));
