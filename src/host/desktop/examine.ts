import fs from "node:fs";
import path from "node:path";
import { Failure } from "../../source/errors.ts";
import { listNames } from "../../source/wording.ts";
import { BIND_IT_YOURSELF } from "./backend.ts";
import { COPIERS } from "./clipboard.ts";
import { ABILITIES, type Finding, type Findings, limited, missing, ok } from "./findings.ts";
import { choosePlatform, openBackend, type Platform, signOf } from "./platform.ts";
import { howToInstall } from "./tool.ts";

export interface DesktopReport {
  readonly backend: Platform | undefined;
  /** The environment variable that chose it. */
  readonly chosenBy: string | undefined;
  /** It has only ever been run against fakes. */
  readonly isUntried: boolean;
  readonly findings: Findings;
}

const TO_STANDARD_ERROR = limited("written to standard error");

const NO_HOTSTRINGS = missing("only X11 lets wflow see what is typed");

/** What the desktop steps and triggers can do here. It sends no input. */
export async function examineDesktop(): Promise<DesktopReport> {
  const backend = choosePlatform();
  if (!backend) {
    const findings = allMissing(missing("there is no desktop", "set DISPLAY or WAYLAND_DISPLAY"));
    return { backend, chosenBy: undefined, isUntried: false, findings };
  }
  const findings = await findingsOf(backend).catch((error: unknown) => {
    if (!(error instanceof Failure)) throw error;
    return allMissing(missing(error.message));
  });
  return { backend, chosenBy: signOf(backend), isUntried: backend !== "x11" && backend !== "sway", findings };
}

const allMissing = (finding: Finding): Findings =>
  ({ ...Object.fromEntries(ABILITIES.map((name) => [name, finding])), notify: TO_STANDARD_ERROR }) as Findings;

async function findingsOf(platform: Platform): Promise<Findings> {
  const notices = { notify: notifier(platform), clipboard: program(COPIERS[platform].map((each) => each.program)) };
  if (platform === "x11") return { ...(await (await import("./x11/examine.ts")).examineX11()), ...notices };
  (await openBackend(platform)).close?.();
  return { ...inputOf(platform), hotstrings: NO_HOTSTRINGS, ...notices };
}

function inputOf(platform: Exclude<Platform, "x11">): Omit<Findings, "hotstrings" | "notify" | "clipboard"> {
  switch (platform) {
    case "sway":
    case "hyprland": {
      const [keys, socket] = [program(["wtype"]), ok("the compositor's socket")];
      return { keys, text: keys, pointer: ok("a virtual pointer"), windows: socket, chords: socket };
    }
    case "wayland": {
      const keys = program(["wdotool"]);
      const hasBus = Boolean(process.env["DBUS_SESSION_BUS_ADDRESS"]);
      const butOnly = (detail: string): Finding => (keys.status === "ok" ? limited(`wdotool, ${detail}`) : keys);
      return {
        keys,
        text: butOnly("ASCII only"),
        pointer: keys,
        windows: butOnly("and on GNOME only with its Shell extension"),
        chords: hasBus
          ? limited("the GlobalShortcuts portal, if the desktop has one and you consent")
          : missing("there is no session bus", BIND_IT_YOURSELF),
      };
    }
    case "macos":
    case "windows": {
      const permission = "allow wflow, or its terminal, under Privacy & Security > Accessibility";
      const keys = platform === "macos" ? limited("nut.js, once permitted", permission) : ok("nut.js");
      return {
        keys,
        text: keys,
        pointer: limited("nut.js, with buttons 1 to 3 only"),
        windows: limited("nut.js, by title only"),
        chords: missing("nut.js has no global hotkeys", BIND_IT_YOURSELF),
      };
    }
  }
}

function notifier(platform: Platform): Finding {
  if (platform === "windows") return TO_STANDARD_ERROR;
  const found = program([platform === "macos" ? "osascript" : "notify-send"]);
  return found.status === "ok" ? found : limited(`${TO_STANDARD_ERROR.detail}: ${found.detail}`, found.mend);
}

/** The first of some programs that is installed. */
function program(names: readonly string[]): Finding {
  const ending = process.platform === "win32" ? ".exe" : "";
  const folders = (process.env["PATH"] ?? "").split(path.delimiter);
  const found = names.find((name) => folders.some((folder) => fs.existsSync(path.join(folder, name + ending))));
  return found ? ok(found) : missing(`cannot find ${listNames(names, "or")}`, howToInstall(names[0] ?? ""));
}
