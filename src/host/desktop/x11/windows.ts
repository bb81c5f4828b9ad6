import { Failure } from "../../../source/errors.ts";
import { pollUntil } from "../../sleep.ts";
import { firstMatch, NO_WINDOW, type WindowNames, type Windows } from "../backend.ts";
import type { Connection } from "./connection.ts";
import { activeWindow, atomOf, ifWindowClosed, readNumbers, readText } from "./properties.ts";

const VIEWABLE = 2;
const REVERT_TO_PARENT = 2;
/** A window manager obeys a pager, where it might refuse an application. */
const FROM_A_PAGER = 2;
const FOCUS_PATIENCE = 3000;
const POLL = 3;

/** Windows as the window manager lists them or, with none, as the server does. */
export class XWindows implements Windows {
  readonly #x: Connection;

  constructor(x: Connection) {
    this.#x = x;
  }

  async areManaged(): Promise<boolean> {
    return (await this.#managed()) !== undefined;
  }

  async find(name: string): Promise<string | undefined> {
    const ids = (await this.#managed()) ?? (await this.#topLevel());
    const windows = await Promise.all(ids.map(async (id) => ({ id: String(id), ...(await this.#namesOf(id)) })));
    return firstMatch(windows, name);
  }

  async activate(id: string): Promise<void> {
    const x = this.#x;
    const window = Number(id);
    if (!(await this.areManaged()))
      return x.ask((client, done) => client.SetInputFocus(window, REVERT_TO_PARENT, done));
    const [workspace] = (await readNumbers(x, window, "_NET_WM_DESKTOP")) ?? [];
    // Some window managers only flag a window that is on another workspace.
    if (workspace !== undefined && workspace >= 0) await this.#tell(x.root, "_NET_CURRENT_DESKTOP", workspace);
    await this.#tell(window, "_NET_ACTIVE_WINDOW", FROM_A_PAGER);
    const hasFocus = async (): Promise<boolean> => (await activeWindow(x)) === window;
    if (!(await pollUntil(hasFocus, { every: POLL, within: FOCUS_PATIENCE })))
      throw new Failure("the window manager did not give that window the focus");
  }

  async focused(): Promise<WindowNames> {
    const id = await activeWindow(this.#x);
    return id ? this.#namesOf(id) : NO_WINDOW;
  }

  #managed(): Promise<number[] | undefined> {
    return readNumbers(this.#x, this.#x.root, "_NET_CLIENT_LIST");
  }

  async #topLevel(): Promise<number[]> {
    const x = this.#x;
    const { children } = await x.ask<{ children: number[] }>((client, done) => client.QueryTree(x.root, done));
    const attributes = await Promise.all(
      children.map((id) =>
        x.ask<{ mapState: number }>((client, done) => client.GetWindowAttributes(id, done)).catch(ifWindowClosed),
      ),
    );
    return children.filter((_, index) => attributes[index]?.mapState === VIEWABLE);
  }

  async #namesOf(window: number): Promise<WindowNames> {
    const [title, oldTitle, classes] = await Promise.all(
      ["_NET_WM_NAME", "WM_NAME", "WM_CLASS"].map((name) => readText(this.#x, window, name)),
    );
    // WM_CLASS holds two names, each ended by NUL, so no text can match across them.
    return { title: title || oldTitle || "", class: classes ?? "" };
  }

  async #tell(window: number, message: string, value: number): Promise<void> {
    this.#x.client.SendClientMessage(this.#x.root, window, await atomOf(this.#x, message), 32, [value]);
  }
}
