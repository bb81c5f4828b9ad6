import { isUtf8 } from "node:buffer";
import { defineFunction, param } from "../../../model/function.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { checkTextLength } from "../../../value/size.ts";
import { toText } from "../../python/text.ts";
import { ofText } from "./signatures.ts";

function percentEncode(text: string, safe: string): string {
  const kept = new Set(safe);
  // `encodeURIComponent` spares `!'()*`, which are reserved.
  const encoded = encodeURIComponent(text.toWellFormed()).replaceAll(/[!'()*]|%[0-7]./g, (piece) => {
    const character = decodeURIComponent(piece);
    return kept.has(character) ? character : `%${Buffer.from(character).toString("hex").toUpperCase()}`;
  });
  checkTextLength(encoded.length);
  return encoded;
}

const percentDecode = (text: string): string =>
  text.replaceAll(/(?:%[\da-f][\da-f])+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());

function toBase64(text: string): string {
  checkTextLength(Math.ceil(Buffer.byteLength(text) / 3) * 4);
  return Buffer.from(text).toString("base64");
}

/** As in Python, the first padding that completes a group ends the data, and any other is skipped. */
function fromBase64(text: string): string {
  let digits = "";
  let missing = 0;
  for (const [, run, padding = ""] of text.replaceAll(/[^A-Za-z\d+/=]/g, "").matchAll(/([^=]+)(=*)/g)) {
    digits += run;
    missing = (4 - (digits.length % 4)) % 4;
    if ((missing === 1 || missing === 2) && padding.length >= missing) {
      missing = 0;
      break;
    }
  }
  if (missing === 3) throw new Failure("the text is not base64: it has one character too many");
  if (missing > 0)
    throw new Failure("the base64 lacks its padding", { hint: 'add "==" to its end; spare padding is ignored' });
  const bytes = Buffer.from(digits, "base64");
  if (!isUtf8(bytes)) throw new Failure("the base64 does not hold UTF-8 text");
  return bytes.toString();
}

/** The module is loaded at its first use, so that start-up does not pay for it. */
const digestOf = (algorithm: string, text: string): string =>
  process.getBuiltinModule("node:crypto").hash(algorithm, text);

const HASHES = { md5: "MD5", sha1: "SHA-1", sha256: "SHA-256", sha512: "SHA-512" };

export const ENCODING_FUNCTIONS = [
  defineFunction({
    name: "url_encode",
    help: "Percent-encodes a value's text for a URL, sparing the characters in `safe`.",
    params: [param("value", t.any), param("safe", t.str, "")],
    returns: t.str,
    run: (value, safe) => percentEncode(toText(value), safe),
  }),
  ofText("url_decode", t.str, "Undoes percent-encoding. A `+` stays a `+`.", percentDecode),
  ofText("to_base64", t.str, "The text in base64.", toBase64),
  ofText("to_base64url", t.str, "The text in URL-safe base64, with padding.", (text) =>
    toBase64(text).replaceAll("+", "-").replaceAll("/", "_"),
  ),
  ofText("from_base64", t.str, "The text that padded base64 holds.", fromBase64),
  ofText("from_base64url", t.str, "The text that padded base64 holds, URL-safe or not.", (text) =>
    fromBase64(text.replaceAll("-", "+").replaceAll("_", "/")),
  ),
  ...Object.entries(HASHES).map(([algorithm, title]) =>
    ofText(`hash_${algorithm}`, t.str, `The text's ${title} digest, in hex.`, (text) => digestOf(algorithm, text)),
  ),
  defineFunction({
    name: "uuid4",
    help: "A random UUID.",
    params: [],
    returns: t.str,
    volatile: true,
    run: () => crypto.randomUUID(),
  }),
];
