// Bundles the program into dist/wflow.cjs, and each `*.vendor.ts` into dist/assets.
// A vendor module only re-exports packages. Kept apart, they cost nothing until their first use.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { leanSnapshot, narrowToOneByte } from "./lean.mjs";
import { licencesOf } from "./licences.mjs";

export const ROOT = path.resolve(import.meta.dirname, "..");
export const DIST = path.join(ROOT, "dist");
export const BUNDLE = path.join(DIST, "wflow.cjs");
export const ASSETS = path.join(DIST, "assets");

const COMMON = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node26",
  minify: true,
  define: { "import.meta.dirname": "__dirname" },
  legalComments: "none",
  logLevel: "warning",
  metafile: true,
};

const assetNameOf = (file) => `${path.basename(file, ".ts")}.cjs`;

/** Puts a call that loads the asset in place of each vendor module, and notes which there are. */
function vendorsAsAssets(found) {
  return {
    name: "vendors-as-assets",
    setup(bundler) {
      bundler.onResolve({ filter: /\.vendor\.ts$/ }, ({ path: file, resolveDir }) => {
        found.add(path.resolve(resolveDir, file));
        return { path: assetNameOf(file), namespace: "asset" };
      });
      bundler.onLoad({ filter: /./, namespace: "asset" }, ({ path: name }) => ({
        contents: `module.exports = require("./src/host/assets.ts").loadAsset(${JSON.stringify(name)});`,
        resolveDir: ROOT,
      }));
    },
  };
}

/** All three, so that a package made on one system works on the others. Gives the files that it took. */
function copyDesktopAddons() {
  return ["linux", "darwin", "win32"].map((system) => {
    const addon = fileURLToPath(import.meta.resolve(`@nut-tree-fork/libnut-${system}/build/Release/libnut.node`));
    fs.copyFileSync(addon, path.join(ASSETS, `libnut-${system}.node`));
    return addon;
  });
}

export async function bundle() {
  const vendors = new Set();
  fs.rmSync(ASSETS, { recursive: true, force: true });
  fs.cpSync(path.join(ROOT, "src/host/assets"), ASSETS, {
    recursive: true,
    filter: (file) => !file.endsWith("__pycache__"),
  });
  const main = await build({
    ...COMMON,
    entryPoints: ["src/cli/main.ts"],
    outfile: BUNDLE,
    plugins: [vendorsAsAssets(vendors), leanSnapshot],
  });
  narrowToOneByte(BUNDLE);
  const assets = await Promise.all(
    [...vendors].map((file) =>
      build({ ...COMMON, entryPoints: [file], outfile: path.join(ASSETS, assetNameOf(file)) }),
    ),
  );
  const bundled = [main, ...assets].flatMap(({ metafile }) => Object.keys(metafile.inputs));
  fs.writeFileSync(path.join(ASSETS, "licences.txt"), licencesOf(ROOT, [...bundled, ...copyDesktopAddons()]));
}
