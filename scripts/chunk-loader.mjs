/**
 * Runs the main chunk with a `require` that finds the other chunks among the assets. The build writes this function's
 * text at the head of the bundle, so it can name nothing outside itself.
 */
function start(folder, mainName, main) {
  const loaded = new Map();

  function textOf(name) {
    const sea = process.getBuiltinModule("node:sea");
    if (sea.isSea()) return Buffer.from(sea.getRawAsset(name)).toString("latin1");
    return process.getBuiltinModule("node:fs").readFileSync(`${folder}/assets/${name}`, "latin1");
  }

  function compile(name) {
    const parameters = ["exports", "require", "module", "__filename", "__dirname"];
    return process.getBuiltinModule("node:vm").compileFunction(textOf(name), parameters, { filename: name });
  }

  function run(name, chunk) {
    const module = { exports: {} };
    loaded.set(name, module);
    chunk(module.exports, require, module, process.execPath, folder);
    return module;
  }

  function require(id) {
    const name = id.startsWith("./") && id.endsWith(".cjs") ? id.slice(2) : undefined;
    const found = name ? (loaded.get(name) ?? run(name, compile(name))).exports : process.getBuiltinModule(id);
    // Packages look for their optional peers, and go by this code.
    if (!found) throw Object.assign(new Error(`Cannot find module '${id}'`), { code: "MODULE_NOT_FOUND" });
    return found;
  }

  run(mainName, main);
}

export const withChunkLoader = (name, code) =>
  `(${start})(__dirname, ${JSON.stringify(name)}, (function (exports, require) {${code}\n}));\n`;
