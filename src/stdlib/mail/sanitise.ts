import sanitizeHtml from "sanitize-html";

const TAGS = [
  ...sanitizeHtml.defaults.allowedTags,
  "center",
  "del",
  "details",
  "img",
  "ins",
  "strike",
  "summary",
  "tt",
];
const CELL = ["align", "colspan", "headers", "rowspan"];

/** By tag; `*` is every tag. */
const ATTRIBUTES: Readonly<Record<string, readonly string[]>> = {
  "*": ["lang", "title"],
  a: ["href", "hreflang"],
  bdo: ["dir"],
  blockquote: ["cite"],
  col: ["align", "span"],
  colgroup: ["align", "span"],
  hr: ["align", "size", "width"],
  img: ["align", "alt", "height", "src", "width"],
  ol: ["start"],
  q: ["cite"],
  table: ["align", "summary"],
  td: CELL,
  th: [...CELL, "scope"],
  tr: ["align"],
};

/** HTML with no script, style, event handler or script URL. `allowed` replaces the attributes kept for its tags. */
export function sanitise(html: string, allowed: ReadonlyMap<string, readonly string[]>): string {
  const attributes = [...Object.entries(ATTRIBUTES), ...allowed].map(([tag, names]) => [
    tag.toLowerCase(),
    names.map((name) => name.toLowerCase()),
  ]);
  return sanitizeHtml(html, {
    allowedTags: TAGS,
    allowedAttributes: Object.fromEntries(attributes),
    nonTextTags: ["script", "style", "textarea", "option", "title", "xmp"],
    parseStyleAttributes: false,
    // No list lets a handler through, as `allowed` may hold patterns such as `*`.
    transformTags: {
      "*": (tagName, given) => ({
        tagName,
        attribs: Object.fromEntries(Object.entries(given).filter(([name]) => !name.startsWith("on"))),
      }),
    },
  });
}
