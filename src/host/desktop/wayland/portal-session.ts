import { type Message, type MessageBus, sessionBus, Variant } from "dbus-native";
import { Failure } from "../../../source/errors.ts";

const PORTAL = { destination: "org.freedesktop.portal.Desktop", path: "/org/freedesktop/portal/desktop" } as const;
const SHORTCUTS = "org.freedesktop.portal.GlobalShortcuts";
const REQUEST = "org.freedesktop.portal.Request";

/** How long the user has to answer the desktop's dialog. */
const CONSENT_PATIENCE = 120_000;

interface Results {
  readonly session_handle?: string;
  readonly shortcuts?: readonly (readonly [id: string, ...unknown[]])[];
}

const texts = (entries: Record<string, string>): [string, unknown][] =>
  Object.entries(entries).map(([name, text]) => [name, new Variant("s", text)]);

/** One session of the GlobalShortcuts portal, on a connection of its own. Its bindings end with it. */
export class ShortcutSession {
  readonly #bus: MessageBus = sessionBus();
  readonly #failed = Promise.withResolvers<never>();
  /** By the token that ends a request's path. */
  readonly #responses = new Map<string, (body: unknown[]) => void>();
  readonly #onShortcut: (id: string, isDown: boolean) => void;
  #handle: string | undefined;

  constructor(onShortcut: (id: string, isDown: boolean) => void) {
    this.#onShortcut = onShortcut;
    this.#failed.promise.catch(() => {});
    this.#bus.connection
      .on("message", (message) => this.#hear(message))
      .on("error", this.#failed.reject)
      .on("close", () => this.#failed.reject(new Failure("the session bus closed")));
  }

  /** Takes the preferred keys of each id, and gives the ids that the user granted. */
  bind(shortcuts: ReadonlyMap<string, string>): Promise<string[]> {
    const timer = setTimeout(() => this.#failed.reject(new Failure("its dialog got no answer")), CONSENT_PATIENCE);
    return Promise.race([this.#bind(shortcuts), this.#failed.promise]).finally(() => clearTimeout(timer));
  }

  close(): void {
    this.#bus.connection.end();
  }

  async #bind(shortcuts: ReadonlyMap<string, string>): Promise<string[]> {
    for (const name of [REQUEST, SHORTCUTS]) {
      const rule = `type='signal',sender='${PORTAL.destination}',interface='${name}'`;
      await this.#bus.invokeDbus({ member: "AddMatch", signature: "s", body: [rule] });
    }
    const session = await this.#request("CreateSession", "a{sv}", [], { session_handle_token: "wflow" });
    this.#handle = session.session_handle;
    const wanted = [...shortcuts].map(([id, keys]) => [
      id,
      texts({ description: `wflow: ${id}`, preferred_trigger: keys }),
    ]);
    const granted = await this.#request("BindShortcuts", "oa(sa{sv})sa{sv}", [this.#handle, wanted, ""]);
    return granted.shortcuts?.map(([id]) => id) ?? [];
  }

  /** A portal answers a call at once, and gives its outcome later in a signal. */
  async #request(member: string, signature: string, args: unknown[], options = {}): Promise<Results> {
    const token = `wflow_${member}`;
    const response = new Promise<unknown[]>((resolve) => this.#responses.set(token, resolve));
    const body = [...args, texts({ handle_token: token, ...options })];
    await this.#bus.invoke({ ...PORTAL, interface: SHORTCUTS, member, signature, body });
    const [status, results] = await response;
    if (status !== 0) throw new Failure("the request was declined");
    return results as Results;
  }

  #hear({ interface: name, member, path = "", body = [] }: Message): void {
    if (name === REQUEST && member === "Response") this.#responses.get(path.split("/").at(-1) ?? "")?.(body);
    const [handle, id] = body;
    if (name !== SHORTCUTS || handle !== this.#handle) return;
    if (member === "Activated" || member === "Deactivated") this.#onShortcut(String(id), member === "Activated");
  }
}
