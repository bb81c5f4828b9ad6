import type { Desktop, DesktopCaller, DesktopInput, TriggerListener } from "../../model/host/desktop.ts";
import { Failure } from "../../source/errors.ts";
import { type Backend, NoDesktop } from "./backend.ts";
import { copyText } from "./clipboard.ts";
import { Input } from "./input.ts";
import { showNotification } from "./notify.ts";
import { choosePlatform, openBackend, type Platform } from "./platform.ts";
import { Triggers } from "./triggers.ts";
import { Turn } from "./turn.ts";

/** Any later, and BackSpace would erase something other than the hotstring. */
const ERASE_WITHIN = 2000;
/** How long a cancelled step has to leave the keyboard as it found it. */
const GRACE = 4000;

interface Opened {
  readonly backend: Backend;
  readonly input: Input;
  readonly triggers: Triggers;
}

export const openSession = (): Desktop => new Session(choosePlatform(), openBackend);

/** All that is the same on every desktop: whose turn it is, what is held, and what is armed. */
export class Session implements Desktop {
  readonly #platform: Platform | undefined;
  readonly #openBackend: (platform: Platform) => Promise<Backend>;
  readonly #turn = new Turn();
  #opening: Promise<Opened> | undefined;
  #step: Promise<unknown> = Promise.resolve();

  constructor(platform: Platform | undefined, open: (platform: Platform) => Promise<Backend>) {
    this.#platform = platform;
    this.#openBackend = open;
  }

  async send(step: DesktopInput, caller: DesktopCaller): Promise<void> {
    const { input, triggers } = await this.#open();
    const send = (): Promise<void> => input.send(step, caller.signal);
    await this.#inTurn(caller, () => (step.kind === "key" ? triggers.letThrough(step.chord, send) : send()));
  }

  async hasWindow(name: string): Promise<boolean | undefined> {
    try {
      const { backend } = await this.#open();
      return (await backend.windows.find(name)) !== undefined;
    } catch (error) {
      if (error instanceof NoDesktop) return undefined;
      throw error;
    }
  }

  async focus(name: string, caller: DesktopCaller): Promise<boolean> {
    const { windows } = (await this.#open()).backend;
    return this.#inTurn(caller, async () => {
      const id = await windows.find(name);
      if (id !== undefined) await windows.activate(id);
      return id !== undefined;
    });
  }

  async setClipboard(text: string, caller: DesktopCaller): Promise<void> {
    const platform = this.#needPlatform();
    await this.#inTurn(caller, () => copyText(platform, text));
  }

  async notify(title: string, body: string): Promise<boolean> {
    return this.#platform !== undefined && showNotification(this.#platform, title, body);
  }

  async release(runId: string): Promise<void> {
    if (!this.#turn.isHeldBy(runId)) return;
    await this.#step.catch(() => {});
    await (await this.#opened())?.input.releaseAll();
    this.#turn.end();
  }

  async arm(listener: TriggerListener): Promise<() => Promise<void>> {
    const { triggers } = await this.#open();
    await triggers.arm(listener);
    return () => triggers.disarm(listener);
  }

  async close(): Promise<void> {
    const opened = await this.#opened();
    this.#opening = undefined;
    await opened?.input.releaseAll();
    opened?.backend.close?.();
  }

  #needPlatform(): Platform {
    if (this.#platform) return this.#platform;
    throw new NoDesktop("this needs a desktop, and there is none", {
      hint: "neither DISPLAY nor WAYLAND_DISPLAY is set; `wflow dry-run` needs no desktop",
    });
  }

  /** A desktop that does not answer is tried again at the next step. */
  async #open(): Promise<Opened> {
    this.#opening ??= this.#openBackend(this.#needPlatform()).then(
      (backend) => ({
        backend,
        input: new Input(backend),
        triggers: new Triggers(backend, (count) => this.#erase(backend, count)),
      }),
      (error: unknown) => {
        this.#opening = undefined;
        throw error;
      },
    );
    return this.#opening;
  }

  async #opened(): Promise<Opened | undefined> {
    return this.#opening?.catch(() => undefined);
  }

  async #inTurn<T>({ runId, signal }: DesktopCaller, action: () => Promise<T>): Promise<T> {
    await this.#turn.take(runId, signal);
    const step = unlessStuck(action(), signal);
    this.#step = step;
    return step;
  }

  async #erase({ keyboard }: Backend, count: number): Promise<void> {
    await this.#turn.take(crypto.randomUUID(), AbortSignal.timeout(ERASE_WITHIN)).catch(() => {
      throw new Failure("another run is using the keyboard");
    });
    try {
      for (let left = count; left > 0; left--) await keyboard.tap({ modifiers: [], key: "BackSpace" });
    } finally {
      this.#turn.end();
    }
  }
}

/** A desktop that has stopped answering, as behind a dialog, must not keep a cancelled run from ending. */
function unlessStuck<T>(step: Promise<T>, signal: AbortSignal): Promise<T> {
  const { promise: givenUp, reject } = Promise.withResolvers<never>();
  let timer: NodeJS.Timeout | undefined;
  const startGrace = (): void => void (timer = setTimeout(reject, GRACE, signal.reason));
  signal.addEventListener("abort", startGrace);
  return Promise.race([step, givenUp]).finally(() => {
    signal.removeEventListener("abort", startGrace);
    clearTimeout(timer);
  });
}
