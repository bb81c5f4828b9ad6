import { pureAction } from "../../../model/action.ts";
import { describeValue } from "../../../model/type-faults.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { MAX_DEPTH } from "../../../source/limits.ts";
import { type Dict, dictOf, isDict } from "../../../value/dict.ts";
import { readJson } from "../../../value/json-read.ts";
import { finderOf } from "../../path/from-text.ts";
import { flattenDict } from "../functions/dicts.ts";
import { willFailIn } from "./argument-tests.ts";

const json = { type: t.union(t.dict(), t.str), help: "An object, or the JSON text of one." };

function objectIn(given: Dict | string): Dict {
  const value = typeof given === "string" ? readJson(given) : given;
  if (!isDict(value)) throw new Failure(`the text in \`json\` must hold an object, not ${describeValue(value)}`);
  return value;
}

const flattenJson = pureAction({
  name: "core.transform.flatten_json",
  help: "Gives one object of every scalar inside another, under keys such as `hosts[0].name`.",
  params: { json },
  returns: t.dict(),
  run: (args) => flattenDict(objectIn(args.json), MAX_DEPTH),
});

const evalJsonpaths = pureAction({
  name: "core.transform.eval_jsonpaths",
  help: "Maps each of several JSONPaths to what it finds in an object.",
  params: {
    json,
    jsonpaths: {
      type: t.list(t.str),
      help: "Each starts with `$` or a name.",
      lint: willFailIn<readonly string[]>((paths) => paths.map((path) => finderOf(path))),
    },
  },
  returns: t.dict(),
  run(args) {
    const root = objectIn(args.json);
    return dictOf(args.jsonpaths.map((path) => [path, finderOf(path)(root)]));
  },
});

export const JSON_ACTIONS = [flattenJson, evalJsonpaths];
