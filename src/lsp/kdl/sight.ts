import { capturesIn } from "../../checker/kdl/known-variables.ts";
import type { LoadOptions } from "../../loader/dialect.ts";
import { loadFile } from "../../loader/load.ts";
import { t } from "../../model/type.ts";
import { importedFile } from "../../parser/kdl/imports.ts";
import { named } from "../../parser/kdl/settings.ts";
import { namedParameters } from "../../parser/kdl/signature.ts";
import type { KdlNode } from "../../parser/kdl/tree.ts";
import { lineOf, type Source, textOf } from "../../source/source.ts";
import { KDL } from "../../stdlib/kdl/language.ts";
import { withSource } from "../buffers.ts";
import { mend, type Mended } from "../mend.ts";
import { parameterTerm, type Sight, startOf, type Term, valuesOf, wordAt } from "../terms.ts";
import { nodesWithin } from "./nodes.ts";
import { KDL_MENDER, type KdlPlace, placeIn } from "./syntax.ts";

type Document = Mended<readonly KdlNode[]>;

const BOOLEANS = ["#true", "#false"];
const NAME = /[^\s"={};|]/;

export function sightInKdl(buffer: Source, offset: number, options: LoadOptions): Sight | undefined {
  const document = mend(buffer, offset, KDL_MENDER);
  const place = document && placeIn(document.tree, offset);
  if (!place) return undefined;
  const word = wordAt(buffer, offset, NAME);
  const { parents, node, value } = place;
  if (parents.at(-1)?.name.text === "imports") {
    const own = importsIn(document, options).filter(({ name }) => name === node.name.text);
    return { word, terms: own.map((term) => ({ ...term, name: textOf(word), isHidden: true })) };
  }
  const written = value ? buffer.text.slice(value.span.start, offset) : "";
  if (/(?<!\\)\{\{[^{}|]*$/.test(written)) return { word, terms: variablesAt(offset, document, options) };
  if (/\{\{[^{}]*$/.test(written)) return undefined;
  return { word, terms: termsAt(place, document, options) };
}

function termsAt({ parents, node, property, value }: KdlPlace, document: Document, options: LoadOptions): Term[] {
  const nodes = nodesWithin(parents, document.tree);
  if (!property && !value) return nodes;
  const { params = {} } = nodes.find(({ name }) => name === node.name.text) ?? {};
  const targets = namedParameters(params);
  if (property && value) return valuesOf(targets.get(property.name.text)?.type, BOOLEANS);

  const given = node.properties.filter((each) => each !== property).map(({ name }) => targets.get(name.text)?.name);
  const properties = Array.from(targets, ([name, target]) => ({
    ...parameterTerm(name, { ...target.parameter, type: target.type }, KDL.typeWords),
    suffix: "=",
    isHidden: given.includes(target.name),
  }));
  if (!value) return properties;
  // A bare word may be an argument, or a property that has no `=` yet.
  const index = node.args.indexOf(value);
  const positional = Object.values(params).filter((parameter) => parameter.positional)[index];
  const isImport = node.name.text === "use" && index === 0;
  const values = isImport ? importsIn(document, options) : valuesOf(positional?.type, BOOLEANS);
  return /^#*"/.test(textOf(value.span)) || (positional?.positional === "only" && positional.default === undefined)
    ? values
    : [...values, ...properties];
}

/** The entries of all the blocks of a name, in either layout. */
function entriesOf(block: string, { tree }: Document): KdlNode[] {
  const settings = named(tree, "workflow")[0]?.children ?? tree;
  return named(settings, block).flatMap(({ children = [] }) => children);
}

function importsIn(document: Document, { files }: LoadOptions): Term[] {
  return entriesOf("imports", document).map(({ name, args: [written] }) => {
    const file = typeof written?.value === "string" ? importedFile(document.source.path, written.value) : undefined;
    return {
      name: name.text,
      kind: "file",
      signature: `${name.text} ${written ? textOf(written.span) : ""}`,
      help: "A fragment, whose steps run where it is used.",
      definition: (file === undefined ? undefined : startOf(file, files)) ?? name.span,
    };
  });
}

/** The latest capture comes first, as it is the one that a placeholder reads. */
function variablesAt(offset: number, document: Document, options: LoadOptions): Term[] {
  const { source, tree } = document;
  const { program } = loadFile(source.path, { ...options, files: withSource(options.files, source) });
  const imported = program ? capturesIn(program.workflow.body).filter(({ span }) => span.source !== source) : [];
  const captured = [...capturesAbove(offset, tree).toReversed(), ...imported].map(({ text, span }): Term => {
    const place = `line ${lineOf(span)}${span.source === source ? "" : " of a fragment"}`;
    return { name: text, kind: "variable", type: t.str, help: `What the step on ${place} printed.`, definition: span };
  });
  const declared = entriesOf("vars", document).map(({ name, args: [value] }): Term => ({
    name: name.text,
    kind: "variable",
    signature: `${name.text}: text${value ? ` = ${textOf(value.span)}` : ""}`,
    help: "From `vars`; `--var` overrides it.",
    definition: name.span,
  }));
  return [
    ...captured,
    ...declared,
    { name: "trigger", kind: "variable", help: "The run's payload; `trigger.NAME` is one of its fields." },
    { name: "env", kind: "variable", suffix: ".", help: "`env.NAME` is an environment variable." },
  ];
}

/** From the nodes, as a fragment by itself has no model. The step at the cursor has not run yet. */
function capturesAbove(offset: number, nodes: readonly KdlNode[]): KdlNode["name"][] {
  const own = placeIn(nodes, offset)?.node;
  const collect = (node: KdlNode): KdlNode["name"][] => {
    if (node === own || node.name.span.start > offset) return [];
    const as = node.properties.find(({ name }) => name.text === "as")?.value;
    return [...(as ? [{ text: String(as.value), span: as.span }] : []), ...(node.children ?? []).flatMap(collect)];
  };
  return nodes.flatMap(collect);
}
