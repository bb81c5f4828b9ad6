/** The encoding of each character set, by the end of the escape sequence that chooses it. */
// oxfmt-ignore
const ENCODINGS: Readonly<Record<string, string>> = {
  $A: "gbk", $B: "euc-jp", $C: "euc-kr", I: "shift_jis", B96: "iso-8859-2", C96: "iso-8859-3", D96: "iso-8859-4",
  F96: "iso-8859-7", G96: "iso-8859-6", H96: "iso-8859-8", L96: "iso-8859-5", M96: "iso-8859-9", T96: "iso-8859-11",
  V96: "iso-8859-10", Y96: "iso-8859-13", _96: "iso-8859-14", b96: "iso-8859-15",
};

const PARTS =
  /\x1b%G(?<utf8>[^]*?)(?:\x1b%@|$)|\x1b(?<wide>\$?)(?<half>[()-])(?<set>.)|[^\x1b\x80-\xff]+|[\x80-\xff]+/g;

/** X11's subset of ISO 2022, in which xterm gives a title that Latin-1 cannot hold. */
export function decodeCompoundText(bytes: Buffer): string {
  // Bytes below 128 and those above each have a character set of their own.
  const encodings: { low?: string | undefined; high?: string | undefined } = {};
  let text = "";
  for (const { 0: part, groups = {} } of bytes.toString("latin1").matchAll(PARTS)) {
    const { utf8, wide, half, set } = groups;
    if (utf8 !== undefined) text += Buffer.from(utf8, "latin1").toString();
    else if (half) encodings[half === "(" ? "low" : "high"] = ENCODINGS[half === "-" ? `${set}96` : `${wide}${set}`];
    else text += decode(part, part < "\x80" ? encodings.low : encodings.high);
  }
  return text;
}

function decode(part: string, encoding: string | undefined): string {
  if (!encoding) return part;
  const bytes = Buffer.from(part, "latin1").map((byte) => (byte > 0x20 ? byte | 0x80 : byte));
  return new TextDecoder(encoding).decode(bytes);
}
