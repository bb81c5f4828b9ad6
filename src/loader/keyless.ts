import path from "node:path";
import { Checker } from "../checker/keyless/checker.ts";
import { checkKeys } from "../checker/keyless/keys.ts";
import { checkResources } from "../checker/keyless/resources.ts";
import { checkSteps } from "../checker/keyless/steps.ts";
import { TEMPLATE_OPEN } from "../lexer/template.ts";
import { operation } from "../model/expression.ts";
import type { Language, Program } from "../model/language.ts";
import { type SeriesStep, stepsIn } from "../model/step.ts";
import type { Workflow } from "../model/workflow.ts";
import { idOf } from "../parser/front-end.ts";
import { readDeclarations } from "../parser/keyless/declarations.ts";
import { readGuard } from "../parser/keyless/guards.ts";
import { readLabel } from "../parser/keyless/reader.ts";
import { exactScalars } from "../parser/keyless/scalars.ts";
import { readMembers } from "../parser/keyless/series.ts";
import { TRIGGER, WORKFLOW } from "../parser/keyless/shapes.ts";
import type { StepReader } from "../parser/keyless/step.ts";
import { Templates } from "../parser/keyless/templates.ts";
import { readOf, ROOTS } from "../parser/keyless/terms.ts";
import type { YamlDocument } from "../parser/yaml/document.ts";
import { Keys } from "../parser/yaml/keys.ts";
import type { YamlNode } from "../parser/yaml/tree.ts";
import { isError } from "../source/diagnostics.ts";
import { KEYLESS } from "../stdlib/keyless/language.ts";
import type { LoadContext, YamlDialect } from "./dialect.ts";
import { withFetchedKeys } from "./keyless/fetched-keys.ts";
import { looksLikeKeyless } from "./keyless/looks.ts";
import { actionsWith, openListed } from "./keyless/plugins.ts";
import { timePayload } from "./keyless/time-trigger.ts";
import { readTrigger } from "./keyless/trigger.ts";

const MARKS = ["steps", "blocks"];

export const keylessDialect: YamlDialect = {
  format: "yaml",
  marks: MARKS,
  language: KEYLESS,
  scalarRules: exactScalars,
  claims: (document, strictly) => MARKS.some((mark) => document.has(mark)) && (!strictly || looksLikeKeyless(document)),
  read(document, context) {
    const root = document.read(exactScalars);
    return { program: root && readWorkflow(root, document, context) };
  },
  expressions: {
    roots: ROOTS,
    defaults: [["payload", {}]],
    parse(text, diagnostics) {
      const templates = new Templates(diagnostics);
      return text.text.includes(TEMPLATE_OPEN) ? templates.text(text, text.body) : templates.bare(text);
    },
  },
};

/** A run of a time trigger that is started by hand is for the present time. */
const acceptTimed: Language["acceptPayload"] = (payload, _expects, run) =>
  payload === undefined ? timePayload(run?.facts.startedAt ?? Date.now()) : payload;

/** Reading and checking take turns, as some settings are templates whose values `check` works out. */
function readWorkflow(root: YamlNode, { source }: YamlDocument, context: LoadContext): Program {
  const { diagnostics } = context;
  const [id, top] = [idOf(source.path), source.span(root.span.start)];
  const keys = new Keys(root, WORKFLOW, diagnostics);
  const triggerSpan = keys.keySpan("trigger") ?? top;
  const triggerKeys = new Keys(keys.node("trigger"), TRIGGER, diagnostics, triggerSpan);
  const plugins = openListed(keys.items("plugins"), context);
  const acceptPayload = triggerKeys.value("type") === "time" ? acceptTimed : KEYLESS.acceptPayload;
  const readBeside = (name: string): string =>
    context.files.read(path.isAbsolute(name) ? name : path.join(path.dirname(source.path), name)).text;
  const language: Language = { ...KEYLESS, actions: actionsWith(plugins), acceptPayload, readBeside };
  const declarations = readDeclarations(keys, top, context);
  const checker = new Checker(declarations, language, diagnostics);
  checker.declarations();
  checkResources(checker.known.surroundings(), diagnostics);

  const reader: StepReader = {
    diagnostics,
    templates: new Templates(diagnostics),
    workflowId: id,
    actions: language.actions,
    plugins: new Set(plugins.keys()),
    surroundingsOf: (own) => checker.known.surroundings(own),
    settle: (expression) => checker.loose(expression),
  };
  const parameters = reader.templates.dict(triggerKeys.map("params"), triggerSpan);
  readLabel(triggerKeys.node("description"), reader);
  const body: SeriesStep = {
    kind: "series",
    ref: "trigger.guard",
    span: triggerSpan,
    label: "the trigger",
    parameters,
    guard: readGuard(keys.node("trigger"), reader),
    members: readMembers(root, reader),
  };
  const workflow: Workflow = {
    id,
    source,
    title: readLabel(keys.node("name"), reader) ?? id,
    description: readLabel(keys.node("description"), reader) ?? "",
    ...readTrigger(triggerKeys, parameters, triggerSpan, plugins, checker),
    expects: new Map(),
    variables: new Map(),
    declarations,
    environment: "default",
    body,
    returns: operation("result", [readOf("steps", top)], top),
  };
  checkSteps(body, checker);
  if (!stepsIn(body).some(({ kind }) => kind === "call") && !diagnostics.list().some(isError))
    diagnostics.report(
      "missing-key",
      root.kind === "map" ? (root.entries.get("steps")?.key.span ?? top) : top,
      "a workflow needs at least one step",
    );
  const { given, fetched } = checkKeys(workflow, declarations, diagnostics);
  return { workflow: { ...workflow, keys: given, body: withFetchedKeys(body, fetched) }, language };
}
