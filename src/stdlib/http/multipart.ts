import type { Field } from "./encoding.ts";

export interface Upload {
  readonly field: string;
  readonly filename: string;
  /** Without one, it is guessed from the file name's ending. */
  readonly type: string | undefined;
  readonly bytes: Buffer;
}

const quoted = (name: string): string =>
  `"${name.replaceAll("\\", "\\\\").replaceAll(/["\x00-\x1f]/g, encodeURIComponent)}"`;

async function guessType(filename: string): Promise<string> {
  const { lookup: mediaTypeOf } = await import("mime-types");
  return (filename.includes(".") && mediaTypeOf(filename)) || "application/octet-stream";
}

/** A `multipart/form-data` body. If the user's own `Content-Type` names a boundary, that one is used. */
export async function encodeMultipart(
  fields: readonly Field[],
  uploads: readonly Upload[],
  givenType = "",
): Promise<{ body: Buffer; type: string }> {
  const boundary = /boundary="?([^";]+)/i.exec(givenType)?.[1] ?? crypto.randomUUID().replaceAll("-", "");
  const opening = (name: string): string => `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}`;
  const pieces: (string | Buffer)[] = fields.map(([name, text]) => `${opening(name)}\r\n\r\n${text}\r\n`);
  for (const { field, filename, type, bytes } of uploads) {
    const head = `${opening(field)}; filename=${quoted(filename)}\r\nContent-Type: ${type ?? (await guessType(filename))}`;
    pieces.push(`${head}\r\n\r\n`, bytes, "\r\n");
  }
  pieces.push(`--${boundary}--\r\n`);
  return {
    body: Buffer.concat(pieces.map((piece) => (typeof piece === "string" ? Buffer.from(piece) : piece))),
    type: `multipart/form-data; boundary=${boundary}`,
  };
}
