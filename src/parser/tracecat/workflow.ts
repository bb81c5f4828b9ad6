import type { Workflow } from "../../model/workflow.ts";
import { idOf, type ParseContext } from "../front-end.ts";
import type { YamlDocument } from "../yaml/document.ts";
import { Keys } from "../yaml/keys.ts";
import { type ScalarRules, yaml11, yaml12 } from "../yaml/scalars.ts";
import { readAction } from "./action.ts";
import { warnOfAmbiguousScalars } from "./ambiguous-scalars.ts";
import { readExpects } from "./expects.ts";
import { timeLimit } from "./seconds.ts";
import { CONFIG, ENTRYPOINT, EXPORT, WORKFLOW } from "./shapes.ts";
import { TemplateReader } from "./templates.ts";
import { readTriggers } from "./triggers.ts";
import { variablesFrom } from "./variables.ts";

/** A JSON file follows JSON, in which `1e3` is a number. */
const scalarRulesFor = (file: string): ScalarRules => (/\.json$/i.test(file) ? yaml12 : yaml11);

/** Reads a bare or an exported Tracecat workflow. */
export function parseTracecat(document: YamlDocument, context: ParseContext): Workflow | undefined {
  const { diagnostics, overrides } = context;
  const { source } = document;
  const root = document.read(scalarRulesFor(source.path));
  if (!root) return undefined;
  const isExport = document.has("definition") && !document.has("actions");
  const wrapper = new Keys(isExport ? root : undefined, EXPORT, diagnostics);
  const definition = isExport ? wrapper.node("definition") : root;
  if (!definition) return undefined;
  warnOfAmbiguousScalars(root, diagnostics);

  const keys = new Keys(definition, WORKFLOW, diagnostics, wrapper.keySpan("definition"));
  const config = new Keys(keys.node("config"), CONFIG, diagnostics);
  const entrypoint = new Keys(keys.node("entrypoint"), ENTRYPOINT, diagnostics);
  const templates = new TemplateReader(diagnostics);
  const [actions, returns] = [keys.node("actions"), keys.node("returns")];
  const nodes = keys.items("actions").map((node) => readAction(node, templates, context));
  if (actions && nodes.length === 0)
    diagnostics.report("bad-value", actions.span, "`actions` needs at least one action");
  const triggers = {
    triggers: keys.items("triggers"),
    webhook: wrapper.node("webhook"),
    schedules: wrapper.items("schedules"),
  };

  return {
    id: idOf(source.path),
    source,
    title: keys.value("title") ?? idOf(source.path),
    description: keys.value("description") ?? "",
    triggers: readTriggers(triggers, diagnostics),
    expects: readExpects(entrypoint.map("expects"), diagnostics),
    variables: variablesFrom(context.typedOverrides ?? overrides),
    environment: config.value("environment") ?? "default",
    timeout: timeLimit(config.value("timeout")),
    errorHandler: keys.value("error_handler") ? keys.name("error_handler") : undefined,
    body: { kind: "graph", ref: "actions", span: keys.keySpan("actions") ?? definition.span, nodes },
    returns: returns && templates.value(returns),
  };
}
