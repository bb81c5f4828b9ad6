import type { Program } from "../../model/language.ts";
import { mockableRefsOf } from "../../runtime/effects/mockable.ts";
import { Failure } from "../../source/errors.ts";
import { suggest } from "../../source/suggest.ts";
import type { Value } from "../../value/value.ts";
import { readJsonObjectFile } from "./json-file.ts";

export function readMocks(file: string, program: Program): Map<string, Value> {
  const mocks = readJsonObjectFile(file, program.language, "results by step ref");
  const refs = mockableRefsOf(program);
  for (const ref of mocks.keys()) {
    if (!refs.has(ref)) throw new Failure(`${file} mocks \`${ref}\`, but no step has that name`, suggest(ref, refs));
  }
  return mocks;
}
