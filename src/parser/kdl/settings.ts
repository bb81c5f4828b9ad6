import { t } from "../../model/type.ts";
import type { Variable } from "../../model/workflow.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { expandHome } from "../../source/files.ts";
import { lineOf } from "../../source/source.ts";
import type { ParseContext } from "../front-end.ts";
import type { Import } from "./imports.ts";
import { checkVariableName } from "./placeholders.ts";
import { bindNode, boundName, oneText, type Signature } from "./signature.ts";
import type { KdlNode } from "./tree.ts";

const GROUP: Signature = {
  params: {
    text: { type: t.str, positional: "only", default: "", help: "The group's label." },
    ...Object.fromEntries(
      ["id", "x", "y", "width", "height", "color"].map((name) => [
        name,
        { type: t.any, default: null, help: "Ignored." },
      ]),
    ),
  },
};

export const named = (nodes: readonly KdlNode[], name: string): KdlNode[] =>
  nodes.filter((node) => node.name.text === name);

/** The one node of a name. Any further ones are reported. */
export function soleNode(nodes: readonly KdlNode[], name: string, diagnostics: Diagnostics): KdlNode | undefined {
  const [first, ...others] = named(nodes, name);
  for (const other of others) {
    const hint = first && `the first is on line ${lineOf(first.name.span)}`;
    diagnostics.report("duplicate-key", other.name.span, `\`${name}\` is given twice`, { hint });
  }
  return first;
}

/** The text of the one node of a name, such as `subtitle "..."`. */
export function soleText(nodes: readonly KdlNode[], name: string, diagnostics: Diagnostics): string | undefined {
  const node = soleNode(nodes, name, diagnostics);
  return node && textArgument(node, "text", diagnostics);
}

function textArgument(node: KdlNode, name: string, diagnostics: Diagnostics): string | undefined {
  return boundName(bindNode(node, oneText(name, "A string."), diagnostics), name)?.text;
}

/** The children of all the blocks of a name. */
function mergedBlocks(nodes: readonly KdlNode[], name: string, diagnostics: Diagnostics): KdlNode[] {
  return named(nodes, name).flatMap((block) => {
    bindNode(block, { params: {}, block: true }, diagnostics);
    return block.children ?? [];
  });
}

export function readVariables(
  nodes: readonly KdlNode[],
  { diagnostics, overrides }: ParseContext,
): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  for (const node of mergedBlocks(nodes, "vars", diagnostics)) {
    const value = textArgument(node, "value", diagnostics) ?? null;
    if (checkVariableName(node.name, diagnostics)) variables.set(node.name.text, { value, origin: "file" });
  }
  for (const [name, text] of overrides) {
    variables.set(name, { value: text.startsWith("~/") ? expandHome(text) : text, origin: "option" });
  }
  return variables;
}

export function readImports(nodes: readonly KdlNode[], diagnostics: Diagnostics): Map<string, Import> {
  const imports = new Map<string, Import>();
  for (const node of mergedBlocks(nodes, "imports", diagnostics)) {
    const { name } = node;
    if (imports.has(name.text))
      diagnostics.report("duplicate-key", name.span, `the import \`${name.text}\` is given twice`);
    else imports.set(name.text, { name, path: textArgument(node, "path", diagnostics) });
  }
  return imports;
}

/** What an editor keeps in the file means nothing to a run, but must still be well formed. */
export function checkEditorNodes(nodes: readonly KdlNode[], diagnostics: Diagnostics): void {
  for (const name of ["created", "modified", "last-run"]) soleText(nodes, name, diagnostics);
  for (const node of mergedBlocks(nodes, "groups", diagnostics)) {
    if (node.name.text === "group") bindNode(node, GROUP, diagnostics);
    else
      diagnostics.report(
        "misplaced-node",
        node.name.span,
        `\`groups\` holds only \`group\`, not \`${node.name.text}\``,
      );
  }
}
