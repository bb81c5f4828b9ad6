import path from "node:path";
import { mayBeWorkflow } from "../loader/dialects.ts";
import { resolveTarget } from "../loader/library.ts";
import { idOf } from "../parser/front-end.ts";
import { isTestFileName } from "../parser/test-file/shapes.ts";
import { Failure } from "../source/errors.ts";
import { diskFiles } from "../source/files.ts";
import { isFile, isFolder, isForeignFolder, walkFolder } from "../source/folders.ts";

/** Where a workflow's tests are usually kept. */
export const testFileOf = (workflow: string): string =>
  path.join(path.dirname(workflow), `${idOf(workflow)}.test.yaml`);

/** A path is a folder, a test file, or a workflow that stands for the test file beside it. */
export function findTestFiles(paths: readonly string[]): string[] {
  const found = paths.flatMap((each) => {
    if (isFolder(each)) return walkFolder(each, isTestFileName, isForeignFolder);
    if (isTestFileName(each)) return each;
    const file = resolveTarget(each);
    if (isFile(testFileOf(file))) return testFileOf(file);
    if (!mayBeWorkflow(diskFiles.read(file))) return file;
    throw new Failure(`${file} has no tests`, {
      hint: `write them in ${testFileOf(file)}; \`wflow test --help\` shows how`,
    });
  });
  return [...new Set(found.map(path.normalize))];
}
