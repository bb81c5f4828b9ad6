import type { Backend } from "./backend.ts";

export type Platform = "x11" | "sway" | "hyprland" | "wayland" | "macos" | "windows";

/** Wayland comes first: such a session sets `DISPLAY` too, for an Xwayland that does not reach native windows. */
const SIGNS = [
  ["HYPRLAND_INSTANCE_SIGNATURE", "hyprland"],
  ["SWAYSOCK", "sway"],
  ["WAYLAND_DISPLAY", "wayland"],
  ["DISPLAY", "x11"],
] as const;

/** The environment variable that a platform is known by. */
export const signOf = (platform: Platform): string | undefined => SIGNS.find(([, each]) => each === platform)?.[0];

export function choosePlatform(env = process.env, system = process.platform): Platform | undefined {
  if (system === "darwin") return "macos";
  if (system === "win32") return "windows";
  return SIGNS.find(([variable]) => env[variable])?.[1];
}

export async function openBackend(platform: Platform): Promise<Backend> {
  switch (platform) {
    case "x11":
      return (await import("./x11/backend.ts")).openX11();
    case "sway":
      return (await import("./wayland/sway.ts")).openSway();
    case "hyprland":
      return (await import("./wayland/hyprland.ts")).openHyprland();
    case "wayland":
      return (await import("./wayland/wdotool.ts")).openWdotool();
    case "macos":
    case "windows":
      return (await import("./native.ts")).openNative(platform);
  }
}
