import type { Desktop } from "../model/host/desktop.ts";
import { Failure } from "../source/errors.ts";

const refuse = (): Promise<never> =>
  Promise.reject(
    new Failure("this step needs a desktop, and there is none", { hint: "`wflow dry-run` needs no desktop" }),
  );

/** How steps behave with no desktop. */
export function createDesktop(): Desktop {
  return {
    send: refuse,
    focus: refuse,
    setClipboard: refuse,
    hasWindow: async () => undefined,
    notify: async () => false,
    release: async () => {},
  };
}
