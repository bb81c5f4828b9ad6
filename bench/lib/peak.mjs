// Usage: peak.mjs FILE COMMAND...
// Runs the command, and writes to the file the most bytes that it and its children held. Linux only.
import { spawn } from "node:child_process";
import fs from "node:fs";

const [file, program, ...args] = process.argv.slice(2);
const child = spawn(program, args, { stdio: "inherit" });

function read(path) {
  try {
    return fs.readFileSync(path, "utf8");
  } catch {
    // The process has just ended.
    return "";
  }
}

const bytesOf = (pid, field) => 1024 * (new RegExp(`${field}:\\s*(\\d+)`).exec(read(`/proc/${pid}/status`))?.[1] ?? 0);

let peak = 0;
setInterval(() => {
  const children = read(`/proc/${child.pid}/task/${child.pid}/children`).split(" ").filter(Boolean);
  // Children share the executable's pages with their parent, so only their own count. One that has been forked, and
  // has yet to start its program, shares all.
  const started = children.filter((pid) => read(`/proc/${pid}/cmdline`) !== read(`/proc/${child.pid}/cmdline`));
  const theirs = started.reduce((sum, pid) => sum + bytesOf(pid, "RssAnon"), 0);
  peak = Math.max(peak, bytesOf(child.pid, "VmHWM") + theirs);
}, 20).unref();

child.on("exit", (status) => {
  fs.writeFileSync(file, String(peak));
  process.exitCode = status ?? 1;
});
