import { constants } from "node:buffer";
import { promisify } from "node:util";
import zlib from "node:zlib";
import { codeOf, Failure, messageOf } from "../../source/errors.ts";
import { maxValueBytes, tooLarge } from "../../value/size.ts";

type Decoder = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const [gunzip, inflate, inflateRaw] = [promisify(zlib.gunzip), promisify(zlib.inflate), promisify(zlib.inflateRaw)];

const hasZlibHeader = (bytes: Buffer): boolean =>
  bytes.length >= 2 && (bytes.readUInt8(0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;

const DECODERS = new Map<string, Decoder>([
  ["gzip", gunzip],
  ["x-gzip", gunzip],
  // Servers send it both with and without its header.
  ["deflate", (bytes, options) => (hasZlibHeader(bytes) ? inflate : inflateRaw)(bytes, options)],
  ["br", promisify(zlib.brotliDecompress)],
  ["zstd", promisify(zlib.zstdDecompress)],
]);

/** Each layer may take as long to unpack as a whole answer. */
const MOST_LAYERS = 5;

/** Undoes a `Content-Encoding`, and stops at the size limit. One that we do not know is left as it is. */
export async function decodeBody(body: Buffer, contentEncoding: string): Promise<Buffer> {
  const maxOutputLength = Math.min(maxValueBytes(), constants.MAX_LENGTH);
  const layers = contentEncoding.toLowerCase().split(/\s*,\s*/);
  if (layers.length > MOST_LAYERS) throw new Failure(`the answer is packed more than ${MOST_LAYERS} times over`);
  for (const name of layers.toReversed()) {
    const decode = DECODERS.get(name);
    if (!decode || body.length === 0) continue;
    body = await decode(body, { maxOutputLength }).catch((error: unknown) => {
      if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge("the answer, once unpacked,");
      throw new Failure(`the answer is marked as ${name}, but cannot be unpacked: ${messageOf(error)}`);
    });
  }
  return body;
}
