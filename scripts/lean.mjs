// Every command begins by restoring the snapshot, at about 8 ms a megabyte. These keep out of it what no command needs.
import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";

const YAML_AS_MODULES = fileURLToPath(new URL("browser/dist/index.js", import.meta.resolve("yaml/package.json")));

const IN_SNAPSHOT = `@chevrotain abitype chalk chevrotain commander entities get-east-asian-width kdljs leven
  yaml`.split(/\s+/);

const BAKED = /\.baked\.ts$/;

/** What packages build on import and we can do without. The build fails when a new version no longer has the text. */
const TRIMS = [
  {
    // A second parser, beside the one that we derive from its class.
    file: /kdljs[\\/]src[\\/]parser[\\/]kdl\.js$/,
    edits: [["const parser = new KdlParser()", "const parser = undefined"]],
  },
  {
    // A sparse list of up to 1,536 places for each rule. Four bits hold the indexes of `OR1` to `OR9` and their kin.
    file: /chevrotain[\\/]lib[\\/]src[\\/]parse[\\/]grammar[\\/]keys\.js$/,
    edits: [["BITS_FOR_OCCURRENCE_IDX = 8", "BITS_FOR_OCCURRENCE_IDX = 4"]],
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

export const leanSnapshot = {
  name: "lean-snapshot",
  // Its build for Node keeps every export, and reads an environment variable at each token.
  resolveId: { filter: { id: /^yaml$/ }, handler: () => ({ id: YAML_AS_MODULES, moduleSideEffects: false }) },
  load: {
    filter: { id: [BAKED, ...TRIMS.map(({ file }) => file)] },
    handler(path) {
      const trim = TRIMS.find(({ file }) => file.test(path));
      return trim ? trimmed(path, trim.edits) : baked(path);
    },
  },
};

/** Fails when a static import has brought a heavy package into the main chunk. */
export function requireLean(files) {
  const names = files.flatMap((file) => /.*node_modules[\\/]([^\\/]+)/.exec(file)?.[1] ?? []);
  const stranger = names.find((name) => !IN_SNAPSHOT.includes(name));
  if (stranger) throw new Error(`every command would load ${stranger}: reach the module that needs it by import()`);
}

/**
 * One character past Latin-1 makes V8 hold the whole source at two bytes a character. An escape means the same
 * everywhere but in `String.raw`, so such a character may stand there only as part of a pattern.
 */
export const asOneByte = (code) =>
  code.replaceAll(/[^\0-\x7f]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
