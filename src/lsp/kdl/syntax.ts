import { parseKdlNodes } from "../../parser/kdl/syntax.ts";
import type { KdlNode, KdlProperty, KdlValue } from "../../parser/kdl/tree.ts";
import type { Mender } from "../mend.ts";
import { touches } from "../positions.ts";

const STRINGS_AND_COMMENTS = /(#+)"[^]*?"\1|"""[^]*?"""|"(?:\\.|[^"\\\n])*"|\/\/.*|\/\*[^]*?\*\//g;

const codeOf = (text: string): string => text.replace(STRINGS_AND_COMMENTS, "");

const closersOf = (line: string): string => (codeOf(line).includes('"') ? '"' : "");

export const KDL_MENDER: Mender<readonly KdlNode[]> = {
  parse: parseKdlNodes,
  closersOf,

  finish: (before, after) => [after, after + closersOf(before + after), ...keywordEndings(before, after)],
  endingOf(text) {
    const code = codeOf(text);
    return "\n}".repeat(Math.max(0, code.split("{").length - code.split("}").length));
  },
};

/** Half of `#true` is no token. */
function keywordEndings(before: string, after: string): string[] {
  const [typed] = /#\w*$/.exec(before) ?? [];
  const keyword = typed && ["#true", "#false"].find((each) => each.startsWith(typed));
  return keyword ? [keyword.slice(typed.length) + after.replace(/^\w*/, "")] : [];
}

/** Where in a document the cursor is. With no `property` and no `value`, it is on the node's name. */
export interface KdlPlace {
  /** Outermost first. */
  readonly parents: readonly KdlNode[];
  readonly node: KdlNode;
  readonly property?: KdlProperty;
  readonly value?: KdlValue;
}

export function placeIn(
  nodes: readonly KdlNode[],
  offset: number,
  parents: readonly KdlNode[] = [],
): KdlPlace | undefined {
  const node = nodes.findLast(({ name }) => name.span.start <= offset);
  if (!node) return undefined;
  if (touches(node.name.span, offset)) return { parents, node };
  for (const property of node.properties) {
    if (touches(property.name.span, offset)) return { parents, node, property };
    if (touches(property.value.span, offset)) return { parents, node, property, value: property.value };
  }
  const value = node.args.find(({ span }) => touches(span, offset));
  return value ? { parents, node, value } : placeIn(node.children ?? [], offset, [...parents, node]);
}
