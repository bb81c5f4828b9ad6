// Bundles what every command needs into dist/wflow.cjs, and what only `import()` reaches into chunks in dist/assets.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { withChunkLoader } from "./chunk-loader.mjs";
import { asOneByte, leanSnapshot, requireLean } from "./lean.mjs";
import { licencesOf } from "./licences.mjs";

export const ROOT = path.resolve(import.meta.dirname, "..");
export const DIST = path.join(ROOT, "dist");
export const BUNDLE = path.join(DIST, "wflow.cjs");
export const ASSETS = path.join(DIST, "assets");

const SETTINGS = {
  cwd: ROOT,
  input: "src/cli/main.ts",
  platform: "node",
  plugins: [leanSnapshot],
  transform: { define: { "import.meta.dirname": "__dirname" } },
  // Chunks then take what they share with the main one from it.
  preserveEntrySignatures: false,
  write: false,
  onLog(level, log, report) {
    // Packages try to require their optional peers.
    const isOurs = !log.id?.includes("node_modules");
    if (isOurs) report(level === "warn" ? "error" : level, log);
  },
  output: {
    format: "cjs",
    strict: true,
    minify: true,
    comments: false,
    dynamicImportInCjs: false,
    entryFileNames: path.basename(BUNDLE),
    chunkFileNames: "[name].cjs",
  },
};

/** All three, so that a package made on one system works on the others. Gives the files that it took. */
function copyDesktopAddons() {
  return ["linux", "darwin", "win32"].map((system) => {
    const addon = fileURLToPath(import.meta.resolve(`@nut-tree-fork/libnut-${system}/build/Release/libnut.node`));
    fs.copyFileSync(addon, path.join(ASSETS, `libnut-${system}.node`));
    return addon;
  });
}

/** A thread starts with nothing, so each `*.thread.ts` becomes an asset that holds all that it needs. */
async function bundleThreads() {
  const builds = fs
    .globSync("src/**/*.thread.ts", { cwd: ROOT })
    .map((input) => build({ ...SETTINGS, input, output: { ...SETTINGS.output, entryFileNames: "[name].cjs" } }));
  for (const { output } of await Promise.all(builds))
    fs.writeFileSync(path.join(ASSETS, output[0].fileName), output[0].code);
}

export async function bundle() {
  const { output: chunks } = await build(SETTINGS);
  fs.rmSync(ASSETS, { recursive: true, force: true });
  fs.cpSync(path.join(ROOT, "src/host/assets"), ASSETS, {
    recursive: true,
    filter: (file) => !file.endsWith("__pycache__"),
  });
  for (const { isEntry, fileName, code, moduleIds } of chunks) {
    if (isEntry) requireLean(moduleIds);
    if (isEntry) fs.writeFileSync(BUNDLE, withChunkLoader(fileName, asOneByte(code)));
    else fs.writeFileSync(path.join(ASSETS, fileName), asOneByte(code));
  }
  await bundleThreads();
  const bundled = chunks.flatMap(({ moduleIds }) => moduleIds);
  fs.writeFileSync(path.join(ASSETS, "licences.txt"), licencesOf(ROOT, [...bundled, ...copyDesktopAddons()]));
}
