import * as lsp from "vscode-languageserver/node";
import type { LoadOptions } from "../loader/dialect.ts";
import type { TypeWords } from "../model/plain-words.ts";
import { MAX_FILE_BYTES } from "../source/limits.ts";
import { type Source, textOf } from "../source/source.ts";
import { KDL } from "../stdlib/kdl/language.ts";
import type { Buffers } from "./buffers.ts";
import { sightInKdl } from "./kdl/sight.ts";
import { rangeOf } from "./positions.ts";
import { fieldsOf, type Sight, type Term, typeText, type WordedSight } from "./terms.ts";
import { sightInYaml } from "./yaml/sight.ts";

/** Completion lists the terms in sight. Hover and definition pick the one that is written. */

const ICONS = {
  key: lsp.CompletionItemKind.Property,
  action: lsp.CompletionItemKind.Method,
  function: lsp.CompletionItemKind.Function,
  step: lsp.CompletionItemKind.Reference,
  variable: lsp.CompletionItemKind.Variable,
  field: lsp.CompletionItemKind.Field,
  value: lsp.CompletionItemKind.EnumMember,
  file: lsp.CompletionItemKind.File,
} satisfies Record<Term["kind"], lsp.CompletionItemKind>;

const MOST_FIELDS = 20;

export function sightAt(source: Source, offset: number, options: LoadOptions): WordedSight | undefined {
  if (source.text.length > MAX_FILE_BYTES) return undefined;
  if (!/\.kdl$/i.test(source.path)) return sightInYaml(source, offset, options);
  const sight = sightInKdl(source, offset, options);
  return sight && { ...sight, typeWords: KDL.typeWords };
}

export function completionsOf(sight: WordedSight | undefined): lsp.CompletionItem[] {
  if (!sight) return [];
  const { word, terms, typeWords } = sight;
  const range = rangeOf(word);
  const following = word.source.text.charAt(word.end);
  const offered = new Map<string, Term>();
  for (const term of terms) if (!term.isHidden) offered.getOrInsert(term.name, term);
  return [...offered.values()].map((term, index) => {
    const { name, kind, suffix = "" } = term;
    const isBare = !/^["']/.test(following) && !following.startsWith(suffix.charAt(0));
    return {
      label: name,
      kind: ICONS[kind],
      detail: signatureOf(term, typeWords),
      documentation: { kind: "markdown", value: helpOf(term, typeWords) },
      sortText: String(index).padStart(5, "0"),
      textEdit: { range, newText: isBare ? name + suffix : name },
    };
  });
}

const writtenIn = (sight: Sight | undefined): Term | undefined =>
  sight?.terms.find(({ name }) => name === textOf(sight.word));

export function hoverOf(sight: WordedSight | undefined): lsp.Hover | null {
  const term = writtenIn(sight);
  if (!sight || !term) return null;
  // Indented, as a name may hold a fence of its own.
  const signature = signatureOf(term, sight.typeWords).replaceAll(/^/gm, "    ");
  const value = [signature, helpOf(term, sight.typeWords)].filter(Boolean).join("\n\n");
  return { contents: { kind: "markdown", value }, range: rangeOf(sight.word) };
}

export function definitionOf(sight: Sight | undefined, buffers: Buffers): lsp.Location | null {
  const span = writtenIn(sight)?.definition;
  return span ? { uri: buffers.uriOf(span.source.path), range: rangeOf(span) } : null;
}

const signatureOf = ({ name, signature, type }: Term, words: TypeWords): string =>
  signature ?? (type ? `${name}: ${typeText(type, words)}` : name);

function helpOf({ help, type }: Term, words: TypeWords): string {
  const fields = type ? fieldsOf(type) : [];
  const listed = fields.slice(0, MOST_FIELDS).map((field) => `- \`${signatureOf(field, words)}\``);
  return [help && withoutLinks(help), [...listed, ...(fields.length > MOST_FIELDS ? ["- …"] : [])].join("\n")]
    .filter(Boolean)
    .join("\n\n");
}

/** Help may come from a user's file, and must not make the editor fetch an image or render HTML. */
const withoutLinks = (markdown: string): string =>
  markdown.replaceAll(/`[^`\n]*`|[\\<[]/g, (match) => (match.length > 1 ? match : `\\${match}`));
