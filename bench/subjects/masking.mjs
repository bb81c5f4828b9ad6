// Masking log text in every spelling, beside a regular expression that finds only the plain secrets.
import { strictEqual } from "node:assert";
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { MASK, Masker } from "../../src/value/mask.ts";
import { timesAsLong } from "../lib/table.mjs";
import { fastest, upTo } from "../lib/timing.mjs";

const line = (index) => `{"id":${index},"host":"web-${index % 97}.example.com","message":"login accepted for user"}\n`;
const tokens = (count) => upTo(count).map(() => randomBytes(24).toString("base64url"));
const privateKey = () =>
  generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ type: "pkcs8", format: "pem" });

function mask(text, secrets) {
  const masker = new Masker();
  for (const secret of secrets) masker.add(secret);
  return masker.text(text);
}

const maskPlainly = (text, secrets) => text.replace(new RegExp(secrets.map(RegExp.escape).join("|"), "g"), MASK);

export default function* () {
  const log = upTo(54_000).map(line).join("");
  for (const [name, secrets] of [
    ["one token", tokens(1)],
    ["a private key", [privateKey()]],
    ["500 tokens", tokens(500)],
  ]) {
    const text = log + secrets[0];
    strictEqual(mask(text, secrets), maskPlainly(text, secrets));
    const [ours, theirs] = [mask, maskPlainly].map((each) => fastest(() => each(text, secrets)));
    yield timesAsLong(`Masking ${name} in 4 MiB`, ours, "a plain search", theirs);
  }
}
