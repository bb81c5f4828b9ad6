import type { Root } from "../model/expression.ts";
import type { Language } from "../model/language.ts";
import { keyOf } from "../model/path.ts";
import { unionOf } from "../model/type-algebra.ts";
import { membersOf, type Type } from "../model/type.ts";
import { expressionsIn, type Workflow } from "../model/workflow.ts";
import type { Span } from "../source/source.ts";
import { dictEntries, isDict } from "../value/dict.ts";
import { touches } from "./positions.ts";
import { fieldsOf, type Sight, type Term, wordAt } from "./terms.ts";

/** Paths in expressions, such as `ACTIONS.lookup.result.items[0].`, read from text that need not parse. */

const LONGEST_PATH = 400;
const PATH_BEFORE_DOT = /(\$?\w+(?:\.[\w-]+|\[[^\][]*\])*)\.[\w-]*$/;
const SEGMENT = /\[\\?["']+(.*?)\\?["']+\]|\[[^\]]*\]|([\w$-]+)/g;

const ROOT_HELP: Readonly<Record<Root, string>> = {
  payload: "The run's payload.",
  steps: "The steps that have finished, by name.",
  variables: "Variables, which `--var` sets.",
  resources: "The file's resources.",
  parameters: "In a guard: the item's own parameters.",
  outputs: "In `extract`: what the action gave.",
  secrets: "Secrets by name, and then by key.",
  environment: "Environment variables.",
  run: "Facts about this run.",
  locals: "The variables that `for_each` binds.",
  inputs: "The template's arguments.",
  "template-steps": "The template's earlier steps.",
};

export type KnownRoots = Readonly<Partial<Record<Root, Pick<Term, "type" | "members"> | undefined>>>;

/** A dialect's roots, of which only those that are `known` exist at the cursor. */
export const rootTerms = (roots: ReadonlyMap<string, Root>, known: KnownRoots): Term[] =>
  [...roots].flatMap(([name, root]) =>
    known[root] ? { name, kind: "variable", signature: name, help: ROOT_HELP[root], ...known[root] } : [],
  );

/** `written` is an expression as far as the cursor. */
export function sightInExpression(written: Span, roots: readonly Term[]): Sight | undefined {
  const { source, start, end } = written;
  const text = source.text.slice(start, end);
  const isInString = /["']/.test(text.replaceAll(/"[^"]*"|'[^']*'/g, ""));
  if (isInString) return undefined;
  const [, path] = PATH_BEFORE_DOT.exec(text.slice(-LONGEST_PATH)) ?? [];
  if (path !== undefined) return { word: wordAt(source, end, /[\w-]/), terms: follow(path, roots) };
  const word = wordAt(source, end, /[\w$]/);
  return source.text[word.start - 1] === "." ? undefined : { word, terms: roots };
}

function follow(path: string, roots: readonly Term[]): readonly Term[] {
  let reached: Pick<Term, "type" | "members"> | undefined = { members: () => roots };
  for (const [, quoted, plain] of path.matchAll(SEGMENT)) {
    const key = quoted ?? plain;
    reached = key === undefined ? { type: itemsOf(reached?.type) } : within(reached).find(({ name }) => name === key);
  }
  return within(reached);
}

const within = (owner: Pick<Term, "type" | "members"> | undefined): readonly Term[] =>
  owner?.members?.() ?? (owner?.type ? fieldsOf(owner.type) : []);

const itemsOf = (type: Type | undefined): Type | undefined =>
  type && unionOf(membersOf(type).flatMap((member) => (member.kind === "list" ? member.item : [])));

/** For a root that nothing declares: the names that the file reads under it elsewhere. */
export function namesRead(workflow: Workflow, root: Root, offset: number): Term[] {
  const reads = expressionsIn(workflow).filter((each) => each.kind === "read");
  const paths = reads
    .filter((read) => read.root === root && !touches(read.span, offset))
    .map(({ path }) => path.map(keyOf));
  return termsOfPaths(paths);
}

function termsOfPaths(paths: readonly (string | undefined)[][]): Term[] {
  return [...Map.groupBy(paths, ([first]) => first)].flatMap(([name, group]) =>
    name === undefined ? [] : { name, kind: "field", members: () => termsOfPaths(group.map((path) => path.slice(1))) },
  );
}

/** The fields of a finished step's entry, learnt by having the language make one. */
export function entryTerms(language: Language, result: Pick<Term, "type" | "members">): Term[] {
  const sample = "the result";
  const entry = language.entryOf?.({ status: "succeeded", result: sample });
  return (isDict(entry) ? dictEntries(entry) : []).map(([key, value]) => ({
    name: String(key),
    kind: "field",
    ...(value === sample && result),
  }));
}
