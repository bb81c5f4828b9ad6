import type { ActionDefinition } from "../../../model/action.ts";
import { lineOf, type Span } from "../../../source/source.ts";

const FACTS = ["title", "display_group", "doc_url", "author", "deprecated"] as const;

type NoteKey = (typeof FACTS)[number] | "description";

/** What a template or a registered function says about itself. */
export function describedBy(
  name: string,
  span: Span,
  noteOf: (key: NoteKey) => string | undefined,
): Pick<ActionDefinition, "help" | "about" | "remark"> {
  const deprecated = noteOf("deprecated");
  const facts = FACTS.flatMap((key) => (noteOf(key) ? [[key, noteOf(key)]] : []));
  return {
    help: (noteOf("description") || noteOf("title") || "").trim(),
    about: { ...Object.fromEntries(facts), source: `${span.source.path}:${lineOf(span)}` },
    remark: deprecated ? { code: "deprecated-action", message: `\`${name}\` is deprecated: ${deprecated}` } : undefined,
  };
}
