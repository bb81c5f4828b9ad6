// Writes dist/wflow: Node itself, with the program's start-up snapshot and its assets inside.
// With `--node FILE --output FILE`, it puts the program into another platform's Node instead.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { handOver, isNewEnough } from "../bin/pinned-node.js";

const WARM_UP = new URL("warm-up", import.meta.url);
const USAGE = "usage: npm run build [-- [--node FILE] --output FILE]";

/**
 * A short command ends before more threads, or an early turn to machine code, could pay. V8 refuses the compiled form
 * of Node's own modules when its flags differ. So the build of a snapshot runs with these too, and an executable with
 * no snapshot goes without them.
 */
const TUNING = ["--v8-pool-size=2", "--baseline-batch-compilation-threshold=100000"];

if (isNewEnough()) await buildExecutable(readOptions());
else handOver(process.argv.slice(1));

function readOptions() {
  try {
    const { values } = parseArgs({ options: { node: { type: "string" }, output: { type: "string" } } });
    return values.node && !values.output ? fail(USAGE) : values;
  } catch (error) {
    return fail(`${error.message}\n${USAGE}`);
  }
}

async function buildExecutable({ node, output: chosenOutput }) {
  if (node) checkVersionOf(node);
  const { ASSETS, BUNDLE, bundle, DIST } = await import("./bundle.mjs");
  await bundle();
  const output = path.resolve(chosenOutput ?? path.join(DIST, process.platform === "win32" ? "wflow.exe" : "wflow"));
  const config = path.join(DIST, "sea-config.json");
  const settings = {
    main: BUNDLE,
    output,
    executable: node && path.resolve(node),
    assets: Object.fromEntries(fs.readdirSync(ASSETS).map((name) => [name, path.join(ASSETS, name)])),
    // A snapshot loads only on the platform that made it.
    useSnapshot: !node,
    // The user's NODE_OPTIONS are meant for their own programs, and a snapshot refuses some of them.
    execArgvExtension: "none",
    // SIGUSR1 would open a debugger's port, through which any user of the machine could read the secrets.
    execArgv: ["--disable-sigusr1", ...(node ? [] : TUNING)],
    disableExperimentalSEAWarning: true,
  };
  fs.writeFileSync(config, JSON.stringify(settings));
  fs.mkdirSync(path.dirname(output), { recursive: true });
  // A running executable cannot be overwritten, but it can be replaced.
  fs.rmSync(output, { force: true });
  run(process.execPath, [...TUNING, "--build-sea", config]);
  fs.rmSync(config);
  if (process.platform === "darwin" && !node) run("codesign", ["--sign", "-", output]);
  console.log(`wrote ${path.relative(process.cwd(), output)}`);
}

/** Node reads only what its own version packed. A foreign program cannot be asked, but it holds its version as text. */
function checkVersionOf(node) {
  if (!fs.existsSync(node)) fail(`there is no file ${node}`);
  if (!fs.readFileSync(node).includes(`/release/${process.version}/`)) fail(`${node} is not Node ${process.version}`);
}

function run(program, args) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd: WARM_UP, encoding: "utf8" });
  if (status !== 0) fail(error?.message ?? stdout + stderr);
}

function fail(message) {
  console.error(message);
  process.exit(1);
}
