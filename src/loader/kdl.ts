import { checkKdl } from "../checker/kdl/check.ts";
import { parseKdl } from "../parser/kdl/workflow.ts";
import { KDL } from "../stdlib/kdl/language.ts";
import type { TextDialect } from "./dialect.ts";

export const kdlDialect: TextDialect = {
  format: "text",
  ending: ".kdl",
  language: KDL,
  read(source, context) {
    const file = parseKdl(source, { ...context, actions: KDL.actions });
    if (!file) return {};
    checkKdl(file, KDL, context.diagnostics);
    return file.isFragment ? { part: "a fragment" } : { program: { workflow: file.workflow, language: KDL } };
  },
};
