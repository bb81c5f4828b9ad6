import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/sandbox.ts";

const LAYERS = "source value model lexer parser stdlib checker loader runtime host store testing serve lsp cli".split(
  " ",
);

const SOURCE = path.join(ROOT, "src");
const files = fs.globSync("**/*.ts", { cwd: SOURCE });
const layerOf = (file: string) => LAYERS.indexOf(file.split(path.sep)[0] ?? "");

function importsOf(file: string): string[] {
  const specifiers = fs.readFileSync(path.join(SOURCE, file), "utf8").matchAll(/(?:from |import\()"(\.[^"]+\.ts)"/g);
  return [...specifiers].map(([, specifier = ""]) => path.join(path.dirname(file), specifier));
}

test("every folder has a place in the order", () => {
  expect(files.length).toBeGreaterThan(100);
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
});

test("a folder imports only from those before it", () => {
  const upward = files.flatMap((file) =>
    importsOf(file)
      .filter((target) => layerOf(target) > layerOf(file))
      .map((target) => `${file} -> ${target}`),
  );
  expect(upward).toEqual([]);
});

test("the runtime imports nothing of any one dialect", () => {
  const imported = files.filter((file) => file.startsWith("runtime")).flatMap(importsOf);
  expect(imported.filter((target) => /kdl|tracecat|keyless/.test(target))).toEqual([]);
});

test("every property is awaited, as one that is not cannot fail its test", () => {
  const tests = fs.globSync("test/**/*.ts", { cwd: ROOT });
  const unawaited = /[;{]\s*fc\.assert\(/;
  expect(tests.filter((file) => unawaited.test(fs.readFileSync(path.join(ROOT, file), "utf8")))).toEqual([]);
});

test("no module of Node's is reached by import(), which a start-up snapshot lacks", () => {
  expect(files.filter((file) => /await import\("node:/.test(fs.readFileSync(path.join(SOURCE, file), "utf8")))).toEqual(
    [],
  );
});
