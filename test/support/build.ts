import { execFileSync } from "node:child_process";

/** Tests drive the real executable, so it is built first. */
export default function build() {
  if (!process.env["WFLOW_SKIP_BUILD"]) execFileSync(process.execPath, ["scripts/build-sea.mjs"], { stdio: "inherit" });
}
