import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toQuotedText } from "../../src/stdlib/python/text.ts";
import { Masker } from "../../src/value/mask.ts";

function maskerOf(...secrets: string[]): Masker {
  const masker = new Masker();
  for (const secret of secrets) masker.add(secret);
  return masker;
}

const base64 = (text: string) => Buffer.from(text).toString("base64");
const inJson = (text: string) => JSON.stringify(text).slice(1, -1);
const percentEncoded = (text: string) => Buffer.from(text).toString("hex").replaceAll(/../g, "%$&");
const asAscii = (json: string) =>
  json.replaceAll(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

function streamed(masker: Masker, bytes: Buffer, cuts: number[]): Buffer {
  const stream = masker.stream();
  const bounds = [0, ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  const shown = bounds.slice(1).map((end, index) => stream.write(bytes.subarray(bounds[index], end)));
  return Buffer.concat([...shown, stream.end()]);
}

test.each([
  ["a secret", ["plum"], "a plum, a plum", "a ***, a ***"],
  ["secrets side by side", ["ab"], "abab", "******"],
  ["the longer of two", ["plum", "plum-jam"], "plum-jam plum", "*** ***"],
  ["two that overlap", ["red plum", "plum jam"], "<red plum jam>", "<***>"],
  ["nothing for an empty secret or one character", ["", "a", "🍑"], "a 🍑", "a 🍑"],
  ["a mix of plain and percent-encoded", ["é ü/x"], "é+%c3%BC%2Fx", "***"],
  ["what was percent-encoded twice", ["a b/c"], "a%2520b%252Fc", "***"],
  ["JSON in a query", ['say "hi"'], "say+%5C%22hi%5C%22", "***"],
  ["an escaped slash", ["a/b"], String.raw`a\/b`, "***"],
  ["Python's bytes", ["café's"], String.raw`b'caf\xc3\xa9\'s'`, "b'***'"],
  ["a secret less its line end", ["plum\n"], "<plum>", "<***>"],
  ["the lines of a secret", ["first line\nsecond line"], "1 first line\r\n2 second line", "1 ***\r\n2 ***"],
  ["no PEM boundary", ["-----BEGIN X-----\nabcdefgh\n"], "-----BEGIN X-----\nother", "-----BEGIN X-----\nother"],
  ["nothing across the lines of plain text", ["plum-jam"], "plum\n-jam", "plum\n-jam"],
  ["base64 in a query", ["ab?cd"], "YWI%2FY2Q%3D", "***"],
])("masks %s", (_, secrets, text, expected) => {
  expect(maskerOf(...secrets).text(text)).toBe(expected);
});

test("masks keys, and a number that is the secret", () => {
  expect(maskerOf("plum", "4471").value({ plum: [4471, 447, "plums"] })).toEqual({ "***": ["***", 447, "***s"] });
});

test("a stream holds back only what may begin a secret", () => {
  const stream = maskerOf("plum-jam-4471-x").stream();
  expect(String(stream.write(Buffer.from("ready c\nplum-")))).toBe("ready c\n");
  expect(String(stream.write(Buffer.from("tree\nplu")))).toBe("plum-tree\n");
  expect(String(stream.end())).toBe("plu");
});

test("copes with a very long secret, a run of backslashes and a thousand others", () => {
  const [long, slashes] = ["x".repeat(200_000), `${"\\".repeat(60)}!`];
  const many = Array.from({ length: 1000 }, (_, index) => `token-${index * 7919}-end`);
  const masker = maskerOf(long, slashes, ...many);
  expect(masker.text(`${long} ${base64(long)} ${many.join(" ")}`)).toBe(Array(1002).fill("***").join(" "));
  expect(masker.text("\\".repeat(100))).toBe("\\".repeat(100));
});

describe("for any secret", () => {
  const character = fc.oneof(
    fc.constantFrom(..."ab5nu%+\\\"'/ \n\r\t\0é\u200b€🍑"),
    fc.string({ unit: "binary", minLength: 1, maxLength: 1 }).filter((each) => !"«»*".includes(each)),
  );
  const secrets = fc.array(character, { minLength: 2, maxLength: 30 }).map((each) => each.join(""));
  const cuts = fc.array(fc.nat(), { maxLength: 12 });

  test.each<[string, (secret: string) => string]>([
    ["as it is", (secret) => secret],
    ["in JSON", inJson],
    ["in ASCII JSON", (secret) => asAscii(inJson(secret))],
    ["in JSON twice", (secret) => inJson(inJson(secret))],
    ["in Python's quotes", (secret) => toQuotedText(secret).slice(1, -1)],
    ["in Python's quotes, in a query", (secret) => encodeURIComponent(toQuotedText(secret).slice(1, -1))],
    ["in a form", (secret) => String(new URLSearchParams({ k: secret })).slice(2)],
    ["half percent-encoded", (secret) => Array.from(secret, (c, at) => (at % 2 ? c : percentEncoded(c))).join("")],
    ["in base64", base64],
    ["in base64url", (secret) => Buffer.from(secret).toString("base64url")],
  ])("it is masked %s, in text and in a stream", async (_, spell) => {
    await fc.assert(
      fc.property(secrets, cuts, (secret, places) => {
        const [masker, text] = [maskerOf(secret), `«${spell(secret)}»`];
        expect(masker.text(text)).toBe("«***»");
        expect(String(streamed(masker, Buffer.from(text), places))).toBe("«***»");
      }),
    );
  });

  test("it is masked inside longer base64, wherever the lines are wrapped", async () => {
    const long = fc.string({ minLength: 16, maxLength: 90 });
    await fc.assert(
      fc.property(long, fc.nat(80), cuts, (secret, offset, places) => {
        const text = base64(`${"\0".repeat(offset)}${secret}\0\0`).replaceAll(/.{76}/g, "$&\r\n");
        const shown = String(streamed(maskerOf(secret), Buffer.from(text), places));
        // Zero bytes are `A`. Left are the character shared at each end, and two before an early line end.
        expect(shown).toContain("***");
        expect(shown.replaceAll(/[A*=\s]/g, "").length).toBeLessThanOrEqual(4);
      }),
    );
  });

  test("how a stream is split makes no difference", async () => {
    const text = fc.array(character, { maxLength: 60 }).map((each) => each.join(""));
    await fc.assert(
      fc.property(secrets, secrets, text, cuts, (one, other, filler, places) => {
        const [masker, bytes] = [maskerOf(one, other), Buffer.from(filler + one + inJson(other) + filler)];
        expect(streamed(masker, bytes, places)).toEqual(streamed(masker, bytes, []));
      }),
    );
  });

  test("other bytes pass unchanged", async () => {
    await fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200 }), cuts, (bytes, places) => {
        expect(streamed(maskerOf("plum-jam-4471"), Buffer.from(bytes), places)).toEqual(Buffer.from(bytes));
      }),
    );
  });
});
