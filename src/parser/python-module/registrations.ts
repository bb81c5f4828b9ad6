import type { SecretNeed } from "../../model/action.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import type { Source, Span } from "../../source/source.ts";
import { dictOf, type Entry } from "../../value/dict.ts";
import type { Value } from "../../value/value.ts";
import { secretNeedOf } from "../tracecat/secret-needs.ts";
import { type Annotation, lastName, readAnnotation } from "./annotations.ts";
import { type FunctionOutline, ModuleOutline } from "./outline.ts";
import type { CallTerm, Term } from "./terms.ts";

export interface RegisteredParameter extends Annotation {
  readonly name: string;
  /** Its `value` is undefined unless it is plain data. */
  readonly default: { readonly value: Value | undefined; readonly written: string } | undefined;
}

/** A function under `@registry.register(...)`. */
export interface Registration {
  readonly functionName: string;
  readonly span: Span;
  readonly name: string;
  readonly aliases: readonly string[];
  readonly namespaceIsComputed: boolean;
  /** The decorator's keywords that are text. */
  readonly notes: ReadonlyMap<string, string>;
  readonly parameters: readonly RegisteredParameter[];
  readonly takesAnyKeyword: boolean;
  /** Undefined when only running the module would tell. */
  readonly secrets: readonly SecretNeed[] | undefined;
  /** Why it cannot be used. */
  readonly fault: Failure | undefined;
}

/** `moduleName` is dotted, from the integrations folder down. */
export function readRegistrations(source: Source, moduleName: string): Registration[] {
  const module = new ModuleOutline(source.text);
  return [...module.functions.values()].flatMap((outline) => {
    const call = outline.decorators.find(
      (term): term is CallTerm => term.kind === "call" && /(?:^|\.)registry\.register$/.test(module.qualify(term.name)),
    );
    return call ? registrationOf(outline, call, module, source, moduleName) : [];
  });
}

function registrationOf(
  { name, parameters, takesAnyKeyword }: FunctionOutline,
  call: CallTerm,
  module: ModuleOutline,
  source: Source,
  moduleName: string,
): Registration {
  const notes = new Map<string, string>();
  for (const [keyword, term] of call.keywords) {
    const text = module.textOf(term);
    if (text !== undefined) notes.set(keyword, text);
  }
  const namespace = notes.get("namespace");
  const isNewStyle = module.qualify(call.name).startsWith("tracecat_registry.");
  const shortNames = [moduleName, ...(isNewStyle ? ["core"] : [])].map((prefix) => `${prefix}.${name.text}`);
  const secrets = tryOrFailure(() => secretsOf(call, module));
  return {
    functionName: name.text,
    span: source.span(name.start, name.end),
    name: `${namespace ?? `integrations.${moduleName}`}.${name.text}`,
    aliases: namespace === undefined ? shortNames : [],
    namespaceIsComputed: call.keywords.has("namespace") && namespace === undefined,
    notes,
    parameters: parameters.map(({ name: parameter, annotation, default: fallback }) => ({
      name: parameter,
      ...readAnnotation(annotation, module),
      default: fallback && {
        value: fallback.term.kind === "constant" ? fallback.term.value : undefined,
        written: fallback.written,
      },
    })),
    takesAnyKeyword,
    secrets: secrets instanceof Failure ? [] : secrets,
    fault: faultOf(call, module) ?? (secrets instanceof Failure ? secrets : undefined),
  };
}

function faultOf({ items, keywords }: CallTerm, module: ModuleOutline): Failure | undefined {
  if (items.length > 0) return new Failure("`register` takes keywords only", { hint: 'write `description="..."`' });
  const namespace = keywords.get("namespace");
  if (namespace && module.textOf(namespace) === undefined) {
    return new Failure("`namespace` must be a literal, or a name bound to one in this file", {
      hint: "wflow learns names by reading the file, not by running it",
    });
  }
  return keywords.has("description") || keywords.has("**") ? undefined : new Failure("`register` needs `description`");
}

function secretsOf({ keywords }: CallTerm, module: ModuleOutline): SecretNeed[] | undefined {
  const written = keywords.get("secrets");
  if (!written) return keywords.has("**") ? undefined : [];
  const list = module.resolve(written);
  if (list.kind !== "list" && list.kind !== "tuple") return module.valueOf(list) === null ? [] : undefined;
  const entries = list.items.map((item) => secretEntryOf(module.resolve(item), module));
  return entries.every((entry) => entry !== undefined) ? entries.map(secretNeedOf) : undefined;
}

function secretEntryOf(term: Term, module: ModuleOutline): Value | undefined {
  if (term.kind !== "call") return module.textOf(term);
  const maker = lastName(term.name, module);
  if (!/^Registry(?:OAuth)?Secret$/.test(maker) || term.items.length > 0) return undefined;
  const entries: Entry[] = maker === "RegistrySecret" ? [] : [["type", "oauth"]];
  for (const [keyword, written] of term.keywords) {
    const value = module.valueOf(written);
    if (value === undefined) return undefined;
    entries.push([keyword, value]);
  }
  return dictOf(entries);
}
