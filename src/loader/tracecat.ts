import { checkTracecat } from "../checker/tracecat/check.ts";
import { TEMPLATE_OPEN } from "../lexer/template.ts";
import { ROOTS } from "../parser/tracecat/roots.ts";
import { TemplateReader } from "../parser/tracecat/templates.ts";
import { parseTracecat } from "../parser/tracecat/workflow.ts";
import { TRACECAT } from "../stdlib/tracecat/language.ts";
import type { YamlDialect } from "./dialect.ts";

export const tracecatDialect: YamlDialect = {
  format: "yaml",
  marks: ["actions", "definition"],
  language: TRACECAT,
  claims: (document) => document.has("actions") || document.has("definition", "actions"),
  read(document, context) {
    const workflow = parseTracecat(document, { ...context, actions: TRACECAT.actions });
    const program = workflow && { workflow, language: TRACECAT };
    if (program) checkTracecat(program, context.diagnostics);
    return { program };
  },
  expressions: {
    roots: ROOTS,
    parse(text, diagnostics) {
      const reader = new TemplateReader(diagnostics);
      return text.text.includes(TEMPLATE_OPEN) ? reader.text(text, text.body) : reader.bare(text);
    },
  },
};
