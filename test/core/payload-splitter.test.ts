import * as fc from "fast-check";
import { expect, test } from "vitest";
import { PayloadSplitter } from "../../src/source/payload-splitter.ts";

const ENCODINGS = {
  "UTF-8": (text: string) => Buffer.from(text),
  "UTF-8 with a mark": (text: string) => Buffer.from(`\uFEFF${text}`),
  "UTF-16LE": (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16BE": (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
};

function split(bytes: Buffer, chunkSize: number, maxBytes = 1000) {
  const splitter = new PayloadSplitter(maxBytes);
  const found = [];
  for (let at = 0; at < bytes.length; at += chunkSize) found.push(...splitter.push(bytes.subarray(at, at + chunkSize)));
  return { splitter, found: [...found, ...splitter.end()] };
}

test.each(Object.entries(ENCODINGS))("%s reads the same wherever its chunks end", (_, encode) => {
  // U+0A05 and U+0100 put the bytes of a UTF-16 line end across two characters.
  const bytes = encode('"é😀"\r\n\r\n"\u0a05\u0100\u0a05"\n{\n  "a": [\n  ]\n}\n7');
  for (let size = 1; size <= bytes.length; size++) {
    const payloads = split(bytes, size).found.map((each) => each.kind === "text" && [each.line, JSON.parse(each.text)]);
    expect(payloads).toEqual([
      [1, "é😀"],
      [3, "\u0a05\u0100\u0a05"],
      [4, { a: [] }],
      [8, 7],
    ]);
  }
});

test("no byte is lost, whether a payload is good, badly encoded or too large", async () => {
  const line = fc.oneof(fc.constantFrom("{", "}", "\xff"), fc.stringMatching(/^[a-z]{1,40}$/));
  await fc.assert(
    fc.property(fc.array(line), fc.integer({ min: 1, max: 50 }), (lines, chunkSize) => {
      const bytes = Buffer.from(lines.join("\n"), "latin1");
      const { splitter, found } = split(bytes, chunkSize, 20);
      expect(Buffer.concat(found.map((each) => splitter.bytesOf(each))).toString("latin1")).toBe(
        bytes.toString("latin1"),
      );
    }),
  );
});
