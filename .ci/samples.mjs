// Tries dist/wflow on files that other people wrote. They are only checked and dry-run: their steps are real.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const shared = process.argv[2];
const results = [];

const wflow = (...args) => spawnSync("dist/wflow", args, { encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
const diagnosticsOf = (...files) => JSON.parse(wflow("check", "--format", "json", ...files).stdout);

function filesIn(folder, ending) {
  const names = fs.readdirSync(path.join(shared, "samples", folder)).filter((name) => name.endsWith(ending));
  record(`${folder} has files`, names.length > 0);
  return names.map((name) => path.join(shared, "samples", folder, name));
}

function record(name, holds) {
  results.push(holds);
  if (!holds) console.log(`FAIL ${name}`);
}

for (const file of [...filesIn("kdl", ".kdl"), ...filesIn("tracecat", ".yaml")]) {
  const errors = diagnosticsOf(file).filter(
    ({ severity, code }) => severity === "error" && code !== "unavailable-action",
  );
  record(`check ${file}`, errors.length === 0);
  record(`dry-run ${file}`, wflow("dry-run", file).status === 0);
}

const suite = filesIn("kdl-suite", ".kdl");
const refused = new Set(diagnosticsOf(...suite).flatMap(({ file, code }) => (code === "syntax" ? file : [])));
for (const file of suite) record(`syntax of ${file}`, refused.has(file) === file.endsWith("_fail.kdl"));

const failed = results.filter((holds) => !holds).length;
console.log(`${results.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
