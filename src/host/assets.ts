import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";

/** A file that the build put inside the executable or, for the npm command, beside the bundle. Those in `./assets` are copied as they are. */
export function readAsset(name: string): Buffer {
  const sea = process.getBuiltinModule("node:sea");
  return sea.isSea()
    ? Buffer.from(sea.getRawAsset(name) as ArrayBuffer)
    : fs.readFileSync(path.join(import.meta.dirname, "assets", name));
}

/** Runs a bundled package, which can require only Node's own modules. The build calls this for each `*.vendor.ts`. */
export function loadAsset(name: string): unknown {
  const module = { exports: {} };
  const requireBuiltin = (id: string): object => {
    const builtin = process.getBuiltinModule(id);
    if (builtin) return builtin;
    throw Object.assign(new Error(`Cannot find module '${id}'`), { code: "MODULE_NOT_FOUND" });
  };
  const parameters = ["module", "exports", "require", "__filename", "__dirname"];
  const run = vm.compileFunction(readAsset(name).toString(), parameters, { filename: name });
  run(module, module.exports, requireBuiltin, process.execPath, path.dirname(process.execPath));
  return module.exports;
}
