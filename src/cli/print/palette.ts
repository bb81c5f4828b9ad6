import tty from "node:tty";
import { Chalk, type ChalkInstance } from "chalk";

export type Palette = ChalkInstance;

export const isTerminal = (stream: "stdout" | "stderr"): boolean =>
  tty.isatty(stream === "stdout" ? 1 : 2) && process.env["TERM"] !== "dumb";

const palettes = new Map<string, Palette>();

/** Chalk's own choice is made on import, which for us is build time. */
export function paletteFor(stream: "stdout" | "stderr"): Palette {
  let palette = palettes.get(stream);
  if (!palette) {
    const { NO_COLOR, FORCE_COLOR } = process.env;
    const hasColour = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : isTerminal(stream));
    palettes.set(stream, (palette = new Chalk({ level: hasColour ? 1 : 0 })));
  }
  return palette;
}
