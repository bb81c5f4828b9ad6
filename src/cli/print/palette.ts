import tty from "node:tty";
import { Chalk, type ChalkInstance } from "chalk";

export type Palette = ChalkInstance;

export const isTerminal = (stream: "stdout" | "stderr"): boolean =>
  tty.isatty(stream === "stdout" ? 1 : 2) && process.env["TERM"] !== "dumb";

const [PLAIN, COLOURED] = [new Chalk({ level: 0 }), new Chalk({ level: 1 })];

/** Chalk's own choice is made on import, which for us is build time. */
export function paletteFor(stream: "stdout" | "stderr"): Palette {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  return !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : isTerminal(stream)) ? COLOURED : PLAIN;
}
