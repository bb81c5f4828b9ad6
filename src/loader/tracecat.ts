import { checkTracecat } from "../checker/tracecat/check.ts";
import { TEMPLATE_OPEN } from "../lexer/template.ts";
import { ROOTS } from "../parser/tracecat/roots.ts";
import { TemplateReader } from "../parser/tracecat/templates.ts";
import { parseTracecat } from "../parser/tracecat/workflow.ts";
import type { YamlDocument } from "../parser/yaml/document.ts";
import { yaml11 } from "../parser/yaml/scalars.ts";
import { TRACECAT } from "../stdlib/tracecat/language.ts";
import type { YamlDialect } from "./dialect.ts";
import { Integrations } from "./integrations/catalog.ts";
import { isTemplate } from "./integrations/scan.ts";

const isWorkflow = (document: YamlDocument): boolean =>
  document.has("actions") || document.has("definition", "actions");

export const tracecatDialect: YamlDialect = {
  format: "yaml",
  marks: ["actions", "definition"],
  language: TRACECAT,
  scalarRules: yaml11,
  claims: (document) => isWorkflow(document) || isTemplate(document),
  read(document, context) {
    const integrations = Integrations.of(document, context);
    if (isTemplate(document)) {
      integrations.checkTemplate(document);
      return { part: "an action template", checksAlone: true };
    }
    const { language } = integrations;
    const workflow = parseTracecat(document, { ...context, actions: language.actions });
    const program = workflow && { workflow, language };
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
