import { type Findings, limited, missing, ok } from "../findings.ts";
import { openAddon } from "./addon.ts";
import { Connection } from "./connection.ts";
import { XWindows } from "./windows.ts";

export async function examineX11(): Promise<Omit<Findings, "notify" | "clipboard">> {
  const x = await Connection.open();
  try {
    const text = (await x.enableInput()) ? ok("XTEST") : missing("the X server lacks the XTEST extension");
    const keys = text.status === "ok" && openAddon(x) ? ok("nut.js and XTEST") : text;
    return {
      keys,
      text,
      pointer: keys,
      windows: (await new XWindows(x).areManaged())
        ? ok("the window manager")
        : limited("no window manager lists them, so `focus` cannot raise one"),
      chords: ok("key grabs"),
      hotstrings: (await x.extension("record")) ? ok("RECORD") : missing("the X server lacks the RECORD extension"),
    };
  } finally {
    x.link.close();
  }
}
