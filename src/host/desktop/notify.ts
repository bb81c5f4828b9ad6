import type { Platform } from "./platform.ts";
import { runTool } from "./tool.ts";

/** A bus may take far longer than this to find that nobody will answer. */
const PATIENCE = 5000;

const APPLESCRIPT = ["on run argv", "display notification (item 2 of argv) with title (item 1 of argv)", "end run"];

/** notify-send reads backslash escapes in the body, and the server reads markup. */
const escapeBody = (body: string): string =>
  body.replaceAll("\\", "\\\\").replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/** Whether it was shown. */
export async function showNotification(platform: Platform, title: string, body: string): Promise<boolean> {
  if (platform === "windows") return false;
  const options = { timeout: PATIENCE, env: { LC_ALL: "C.UTF-8" } };
  const shown =
    platform === "macos"
      ? runTool("osascript", [...APPLESCRIPT.flatMap((line) => ["-e", line]), "--", title, body], { timeout: PATIENCE })
      : runTool("notify-send", ["--app-name=wflow", "--", title || " ", escapeBody(body)], options);
  return shown.then(
    () => true,
    () => false,
  );
}
