import keysyms from "x11/lib/keysyms.js";

/** The names of X11's keysyms. The vendors' own, such as `XF86AudioMute`, are not in its table. */
export const KEYSYM_NAMES: ReadonlySet<string> = new Set(
  Object.keys(keysyms).flatMap((constant) => (constant.startsWith("XK_") ? constant.slice("XK_".length) : [])),
);
