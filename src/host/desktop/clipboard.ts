import type { Platform } from "./platform.ts";
import { MissingTool, runTool, type ToolOptions } from "./tool.ts";

interface Copier extends ToolOptions {
  readonly program: string;
  readonly args: readonly string[];
}

const SET_CLIPBOARD =
  "[Console]::InputEncoding = [Text.Encoding]::UTF8; Set-Clipboard -Value ([Console]::In.ReadToEnd())";

/** Left to itself, wl-copy guesses a type from the text, and some programs then refuse to paste it. */
const WL_COPY: Copier = { program: "wl-copy", args: ["--type", "text/plain;charset=utf-8"], lingers: true };

/** The first that is installed is used. Each reads the text from its standard input. */
export const COPIERS: Readonly<Record<Platform, readonly Copier[]>> = {
  x11: [
    { program: "xclip", args: ["-selection", "clipboard"], lingers: true },
    { program: "xsel", args: ["--clipboard", "--input"], lingers: true },
  ],
  sway: [WL_COPY],
  hyprland: [WL_COPY],
  wayland: [WL_COPY],
  macos: [{ program: "pbcopy", args: [], env: { LC_ALL: "en_US.UTF-8" } }],
  windows: [{ program: "powershell", args: ["-NoProfile", "-NonInteractive", "-Command", SET_CLIPBOARD] }],
};

export async function copyText(platform: Platform, text: string): Promise<void> {
  let missing: MissingTool | undefined;
  for (const { program, args, ...options } of COPIERS[platform]) {
    try {
      return void (await runTool(program, args, { ...options, input: text }));
    } catch (error) {
      if (!(error instanceof MissingTool)) throw error;
      missing ??= error;
    }
  }
  throw missing;
}
