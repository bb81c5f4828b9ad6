import { type Callback, type Client, createClient, type Display, type Extensions, parseDisplay } from "x11";
import { Failure, messageOf } from "../../../source/errors.ts";
import { NoDesktop } from "../backend.ts";
import { Link } from "../link.ts";

const FIRST_PORT = 6000;

/** Numbers of core events. */
export const EVENT = { keyPress: 2, keyRelease: 3, buttonPress: 4, buttonRelease: 5, motion: 6 } as const;

/** The server refused a request. */
export class XError extends Failure {
  readonly code: number | undefined;

  constructor(message: string, code: number | undefined) {
    super(`the X server refused a request: ${message}`);
    this.code = code;
  }
}

/** One connection to the X server that `DISPLAY` names, with promises for replies. */
export class Connection {
  readonly link: Link;
  readonly client: Client;
  readonly display: Display;
  readonly root: number;
  #xtest: Extensions["xtest"] | undefined;

  private constructor(link: Link, client: Client, display: Display, screen: number) {
    this.link = link;
    this.client = client;
    this.display = display;
    this.root = (display.screen[screen] ?? display.screen[0])?.root ?? 0;
  }

  /** We open the socket ourselves: left to itself, the package tries a TCP port when a display's socket is missing. */
  static async open(): Promise<Connection> {
    const name = process.env["DISPLAY"] ?? "";
    const peer = `the X display \`${name}\``;
    let link: Link | undefined;
    try {
      const { host, displayNum, screenNum } = parseDisplay(name);
      const isLocal = host === "" || host === "unix";
      const address = isLocal ? { path: `/tmp/.X11-unix/X${displayNum}` } : { host, port: FIRST_PORT + +displayNum };
      const opened = (link = await Link.open(peer, address));
      return await opened.wait<Connection>((resolve, reject) => {
        // With `auth` present but undefined, it reads the user's Xauthority file.
        const options = { stream: opened.socket, auth: undefined, shm: false, disableBigRequests: true } as const;
        const client = createClient({ display: name, ...options }, (error, display) => {
          if (error) reject(new Failure(error.message));
          else resolve(new Connection(opened, client, display, Number(screenNum)));
          return true;
        });
        // Later errors are those of requests with no reply, such as one about a window that has just closed.
        client.on("error", (error: Error) => reject(new Failure(error.message)));
      });
    } catch (error) {
      link?.close();
      throw error instanceof NoDesktop ? error : new NoDesktop(`cannot use ${peer}: ${messageOf(error).trim()}`);
    }
  }

  ask<T>(request: (client: Client, done: Callback<T>) => void): Promise<T> {
    return this.link.wait((resolve, reject) =>
      request(this.client, (error, result) => {
        if (error) reject(new XError(error.message, error.error));
        else resolve(result);
        return true;
      }),
    );
  }

  /** Settles once the server has done all that was asked so far. */
  async sync(): Promise<void> {
    await this.ask((client, done) => client.GetInputFocus(done));
  }

  /** Undefined when the server lacks it. */
  extension<Name extends keyof Extensions>(name: Name): Promise<Extensions[Name] | undefined> {
    return this.ask<Extensions[Name]>((client, done) => client.require(name, done)).catch(() => undefined);
  }

  /** Whether `fake` will work. */
  async enableInput(): Promise<boolean> {
    this.#xtest = await this.extension("xtest");
    return this.#xtest !== undefined;
  }

  fake(event: number, detail: number, x = 0, y = 0): void {
    this.link.assertOpen();
    if (!this.#xtest) throw new Failure("this X server lacks the XTEST extension, so it takes no input from programs");
    this.#xtest.FakeInput(event, detail, 0, this.root, x, y);
  }

  fakeKey(keycode: number, isDown: boolean): void {
    this.fake(isDown ? EVENT.keyPress : EVENT.keyRelease, keycode);
  }
}
