// Every command begins by restoring the snapshot, at about 8 ms a megabyte. These keep out of it what no command needs.
import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";

const YAML_AS_MODULES = fileURLToPath(new URL("browser/dist/index.js", import.meta.resolve("yaml/package.json")));

/** What packages build on import and we can do without. The build fails when a new version no longer has the text. */
const TRIMS = [
  {
    // A second parser, beside the one that we derive from its class.
    file: /kdljs[\\/]src[\\/]parser[\\/]kdl\.js$/,
    edits: [["const parser = new KdlParser()", "const parser = undefined"]],
  },
  {
    // A table of 65,536 numbers, each of which is one division.
    file: /chevrotain[\\/]lib[\\/]src[\\/]scan[\\/]lexer\.js$/,
    edits: [
      ["initCharCodeToOptimizedIndexMap();", ""],
      ["charCodeToOptimizedIdxMap[charCode]", "255 + Math.trunc(charCode / 255)"],
    ],
  },
];

function trimmed(path, edits) {
  let text = fs.readFileSync(path, "utf8");
  for (const [before, after] of edits) {
    if (!text.includes(before)) throw new Error(`scripts/lean.mjs no longer fits: ${path} lacks \`${before}\``);
    text = text.replace(before, after);
  }
  return text;
}

/** A `*.baked.ts` module runs at build time, and only its exports, as JSON, go into the bundle. */
async function baked(path) {
  const exports = Object.entries(await import(pathToFileURL(path).href));
  return exports.map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`).join("\n");
}

/** Left alone, esbuild gives each file that imports a module of Node's its own copy, with a getter for every export. */
function sharedBuiltin(id) {
  const names = Object.keys(process.getBuiltinModule(id));
  return [
    `const $module = require("${id}"), $read = (name) => $module[name];`,
    "export default $module;",
    ...names.map(
      (name, index) => `const $${index} = /* @__PURE__ */ $read("${name}"); export { $${index} as ${name} };`,
    ),
  ].join("\n");
}

export const leanSnapshot = {
  name: "lean-snapshot",
  setup(bundler) {
    for (const { file, edits } of TRIMS)
      bundler.onLoad({ filter: file }, ({ path }) => ({ contents: trimmed(path, edits) }));
    // Its build for Node keeps every export, and reads an environment variable at each token.
    bundler.onResolve({ filter: /^yaml$/ }, () => ({ path: YAML_AS_MODULES, sideEffects: false }));
    bundler.onResolve({ filter: /^node:/ }, ({ path, kind }) =>
      kind === "import-statement" ? { path, namespace: "builtin" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({ contents: sharedBuiltin(path) }));
    bundler.onLoad({ filter: /\.baked\.ts$/ }, async ({ path }) => ({ contents: await baked(path) }));
  },
};

/**
 * One character past Latin-1 makes V8 hold the whole source at two bytes a character. esbuild escapes all but those in
 * regular expressions and `String.raw`, so such a character may stand in `String.raw` only as part of a pattern.
 */
export function narrowToOneByte(file) {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll(/[^\0-\x7f]/g, escape));
}
