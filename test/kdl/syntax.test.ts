import { expect, test } from "vitest";
import { parseKdlNodes } from "../../src/parser/kdl/syntax.ts";
import { Diagnostics } from "../../src/source/diagnostics.ts";
import { Source, textOf } from "../../src/source/source.ts";

test.each([
  [String.raw`type C:\temp`, "\\", "unexpected `\\`"],
  ['type "a" \\\\\n  delay-ms=1', "\\", "unexpected `\\`"],
  ['type """\n  one\n two\n  """', " two", "do not line up"],
  ['type #"""\n  one\n two\n  """#', " two", "do not line up"],
  ["shell a retries=\nclick", "", "the line ends too early"],
  ["click /* a /* b */", "/*", "never closed"],
])("the fault in %j is placed at %j", (text, place, message) => {
  const diagnostics = new Diagnostics();
  parseKdlNodes(new Source("wf.kdl", text), diagnostics);
  expect(diagnostics.list().map((found) => [textOf(found.span), found.message])).toEqual([
    [place, expect.stringContaining(message)],
  ]);
});
