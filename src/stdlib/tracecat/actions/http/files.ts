import { Failure } from "../../../../source/errors.ts";
import { formatBytes, MEBIBYTE } from "../../../../source/limits.ts";
import { suggest } from "../../../../source/suggest.ts";
import { type Dict, dictEntries, dictGet, dictKeys, dictSize, isDict } from "../../../../value/dict.ts";
import { jsonKey } from "../../../../value/json-write.ts";
import type { Value } from "../../../../value/value.ts";
import type { Upload } from "../../../http/multipart.ts";

const MAX_FILES = 5;
const MAX_UPLOAD_BYTES = 20 * MEBIBYTE;
const KEYS = ["content_base64", "filename", "content_type"];

export function uploadsOf(files: Dict): Upload[] {
  if (dictSize(files) > MAX_FILES) {
    throw new Failure(`\`files\` has ${dictSize(files)} files, more than the limit of ${MAX_FILES}`);
  }
  return dictEntries(files).map(([field, file]) => uploadOf(jsonKey(field), file));
}

function uploadOf(field: string, given: Value): Upload {
  const fault = (what: string, hint?: string): Failure => new Failure(`the file \`${field}\` ${what}`, { hint });
  const file = isDict(given) ? given : { content_base64: given };
  const textAt = (key: string): string | undefined => dictGet(file, key)?.toString();

  const stray = dictKeys(file)
    .map(jsonKey)
    .find((key) => !KEYS.includes(key));
  if (stray !== undefined) throw fault(`takes no key \`${stray}\``, suggest(stray, KEYS).hint);
  const base64 = textAt("content_base64")?.replaceAll(/[\r\n]/g, "");
  if (base64 === undefined) throw fault("needs `content_base64`");
  if (base64.length % 4 !== 0 || /[^A-Za-z\d+/=]|=[^=]|===/.test(base64)) {
    throw fault("is not valid base64", "`FN.to_base64` encodes text");
  }
  if (Buffer.byteLength(base64, "base64") > MAX_UPLOAD_BYTES) {
    throw fault(`is larger than the limit of ${formatBytes(MAX_UPLOAD_BYTES)}`);
  }
  const type = textAt("content_type") || undefined;
  if (type && /[\r\n\0]/.test(type)) throw fault("has a line end or NUL in its `content_type`");
  return { field, filename: safeName(textAt("filename") || field), type, bytes: Buffer.from(base64, "base64") };
}

const safeName = (name: string): string =>
  name.slice(name.lastIndexOf("/") + 1).replaceAll(/[^ -~]|[<>:"|?*;%$'`\\]/g, "") || "upload";
