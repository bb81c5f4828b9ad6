import path from "node:path";
import { checkActionTemplate, checkTemplateTypes } from "../../checker/tracecat/action-template.ts";
import type { ActionDefinition } from "../../model/action.ts";
import type { Catalog } from "../../model/catalog.ts";
import type { Language } from "../../model/language.ts";
import type { Registration } from "../../parser/python-module/registrations.ts";
import { type ActionTemplate, parseActionTemplate } from "../../parser/tracecat/action-template.ts";
import { parseYaml, type YamlDocument } from "../../parser/yaml/document.ts";
import { withoutAllowed } from "../../source/allow.ts";
import { Diagnostics, isError } from "../../source/diagnostics.ts";
import { type Name, startOfFile } from "../../source/source.ts";
import { nearest } from "../../source/suggest.ts";
import { listWords } from "../../source/wording.ts";
import { standIn } from "../../stdlib/stand-in.ts";
import { BUILT_IN_ACTIONS } from "../../stdlib/tracecat/actions.ts";
import { pythonAction } from "../../stdlib/tracecat/actions/python-function.ts";
import { templateAction } from "../../stdlib/tracecat/actions/template.ts";
import { unavailableAction } from "../../stdlib/tracecat/actions/unavailable.ts";
import { TRACECAT } from "../../stdlib/tracecat/language.ts";
import type { LoadContext } from "../dialect.ts";
import { PluginActions } from "./plugin-actions.ts";
import { PythonModules } from "./python-modules.ts";
import { DEFAULT_FOLDER, isTemplate, type Scan, scanFolder } from "./scan.ts";

/** One definition of an action's name. */
interface Candidate {
  readonly file: string;
  load(): ActionDefinition;
}

/**
 * All that one Tracecat workflow can call. An integration is read when its name is first asked for, and its errors
 * then become the workflow's.
 */
export class Integrations implements Catalog<ActionDefinition> {
  readonly language: Language = { ...TRACECAT, actions: this };
  readonly plugins: PluginActions;
  readonly #context: LoadContext;
  readonly #scan: Scan;
  readonly #python: PythonModules;
  readonly #loaded = new Map<string, ActionDefinition | undefined>();
  /** The templates being checked, outermost first. */
  readonly #underWay: string[] = [];

  /** `home` is the workflow's folder. */
  constructor(home: string, context: LoadContext) {
    const { integrations = path.join(home, DEFAULT_FOLDER), scans, files } = context;
    this.plugins = new PluginActions(home, context);
    this.#context = context;
    this.#scan = scans?.get(integrations) ?? scanFolder(integrations, files);
    scans?.set(integrations, this.#scan);
    this.#python = new PythonModules(integrations, this.#scan, context);
  }

  /** Those that a workflow or a template can call. */
  static of(document: YamlDocument, context: LoadContext): Integrations {
    const file = document.source.path;
    return new Integrations(isTemplate(document) ? homeOfTemplate(file) : path.dirname(file), context);
  }

  get(name: string): ActionDefinition | undefined {
    if (this.#underWay.includes(name)) {
      const circle = [...this.#underWay.slice(this.#underWay.indexOf(name)), name].join(" -> ");
      return standIn(name, { code: "cycle", message: `templates call each other in a circle: ${circle}` });
    }
    if (!this.#loaded.has(name)) this.#loaded.set(name, this.#find(name));
    return this.#loaded.get(name);
  }

  keys(): string[] {
    const shortNames = this.#python.all().flatMap(({ aliases }) => aliases);
    return [...TRACECAT.actions.keys(), ...this.definedNames(), ...shortNames];
  }

  /** The actions that templates and Python files define, each by its full name. */
  definedNames(): string[] {
    return [...new Set([...this.#scan.templates.keys(), ...this.#python.all().map(({ name }) => name)])];
  }

  /** Checks a template's file for its own sake. */
  checkTemplate(document: YamlDocument): void {
    const { diagnostics } = this.#context;
    const template = parseActionTemplate(document, diagnostics);
    if (!template) return;
    this.#define(template, diagnostics);
    checkTemplateTypes(template, this.language, diagnostics);
  }

  #define(template: ActionTemplate, diagnostics: Diagnostics): ActionDefinition {
    const name = template.name.text;
    this.#checkIsOnly(template.name, diagnostics);
    this.#underWay.push(name);
    checkActionTemplate(template, this.language, diagnostics);
    const action = templateAction(template, this);
    this.#underWay.pop();
    this.#loaded.set(name, action);
    return action;
  }

  #find(name: string): ActionDefinition | undefined {
    const [first] = this.#candidatesFor(name);
    if (first) return first.load();
    return BUILT_IN_ACTIONS.get(name) ?? this.#findShort(name) ?? this.plugins.get(name) ?? this.#missing(name);
  }

  #missing(name: string): ActionDefinition | undefined {
    return unavailableAction(name, () => nearest(name, this.definedNames()));
  }

  #candidatesFor(name: string): Candidate[] {
    const templates = this.#scan.templates.get(name) ?? [];
    const functions = this.#python.namedLike(name).filter((each) => each.name === name);
    return [
      ...templates.map((file) => ({ file, load: () => this.#loadTemplate(name, file) })),
      ...functions.map((each) => ({ file: each.span.source.path, load: () => this.#loadFunction(each) })),
    ];
  }

  #findShort(name: string): ActionDefinition | undefined {
    const registrations = this.#python.namedLike(name);
    const matches = registrations.filter(({ aliases }) => aliases.includes(name));
    if (matches.length > 1) {
      const meanings = matches.map((each) => each.name);
      return standIn(name, {
        code: "duplicate-action",
        message: `\`${name}\` could mean ${listWords(meanings, "or")}`,
      });
    }
    // A function whose namespace cannot be read may well be the one that is meant.
    const meant = matches[0] ?? registrations.find(({ namespaceIsComputed }) => namespaceIsComputed);
    return meant && this.get(meant.name);
  }

  #checkIsOnly({ text: name, span }: Name, diagnostics: Diagnostics): void {
    const { identify } = this.#context.files;
    const rivals = this.#candidatesFor(name).filter(({ file }) => identify(file) !== identify(span.source.path));
    if (!BUILT_IN_ACTIONS.has(name) && rivals.length === 0) return;
    const where = rivals.length > 0 ? `is also defined in ${rivals[0]?.file}` : "is a built-in action";
    diagnostics.report("duplicate-action", span, `\`${name}\` ${where}`, { hint: "give one of them another name" });
  }

  #loadTemplate(name: string, file: string): ActionDefinition {
    const own = new Diagnostics();
    const { diagnostics, files } = this.#context;
    const source = diagnostics.attempt("bad-integration", startOfFile(file), () => files.read(file));
    const document = source && parseYaml(source, own);
    const template = document && parseActionTemplate(document, own);
    const action = template && this.#define(template, own);
    // Its warnings are for its author, who sees them in a check of the file itself.
    const errors = withoutAllowed(own, this.#context.allowed).filter(isError);
    for (const found of errors) diagnostics.report(found.code, found.span, found.message, found);
    return action && errors.every(({ code }) => code === "unavailable-action") ? action : standIn(name);
  }

  #loadFunction(registration: Registration): ActionDefinition {
    const { name, span, fault } = registration;
    const { diagnostics } = this.#context;
    this.#checkIsOnly({ text: name, span }, diagnostics);
    if (fault) {
      diagnostics.report("bad-integration", span, fault.message, fault);
      return standIn(name);
    }
    return pythonAction(registration, this.#python.targetOf(registration));
  }
}

/** The folder of the workflows that a template file serves: the one that holds its `integrations` folder. */
export function homeOfTemplate(file: string): string {
  const folders = path.resolve(file).split(path.sep).slice(0, -1);
  const depth = folders.lastIndexOf(DEFAULT_FOLDER);
  return path.join(path.dirname(file), "../".repeat(depth < 0 ? 0 : folders.length - depth));
}
