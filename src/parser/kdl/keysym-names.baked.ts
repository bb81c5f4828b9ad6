import keysyms from "x11/lib/keysyms.js";

/**
 * The names of X11's keysyms, with a space between them: one text weighs far less in the snapshot than 2,000.
 * The vendors' own, such as `XF86AudioMute`, are not in its table.
 */
export const KEYSYM_NAMES: string = Object.keys(keysyms)
  .flatMap((constant) => (constant.startsWith("XK_") ? constant.slice("XK_".length) : []))
  .join(" ");
