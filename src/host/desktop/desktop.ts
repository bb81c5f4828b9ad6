import type { Desktop } from "../../model/host/desktop.ts";

/** Chooses and loads a back end at the first desktop step or trigger. */
export function createDesktop(): Desktop {
  let session: Promise<Desktop> | undefined;
  const open = (): Promise<Desktop> => (session ??= import("./session.ts").then((module) => module.openSession()));
  return {
    send: async (input, caller) => (await open()).send(input, caller),
    hasWindow: async (name) => (await open()).hasWindow(name),
    focus: async (name, caller) => (await open()).focus(name, caller),
    setClipboard: async (text, caller) => (await open()).setClipboard(text, caller),
    notify: async (title, body) => (await open()).notify(title, body),
    arm: async (listener) => (await open()).arm(listener),
    release: async (runId) => (await session)?.release(runId),
    close: async () => (await session)?.close(),
  };
}
