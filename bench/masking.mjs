// Masking 4 MiB of log text in every spelling, beside a regular expression that finds only the plain secrets.
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { Masker } from "../src/value/mask.ts";

const line = (index) => `{"id":${index},"host":"web-${index % 97}.example.com","message":"login accepted for user"}\n`;
const text = Array.from({ length: 54_000 }, (_, index) => line(index)).join("");
const tokens = (count) => Array.from({ length: count }, () => randomBytes(24).toString("base64url"));
const privateKey = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({
  type: "pkcs8",
  format: "pem",
});

function bestOf(work) {
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}

for (const [name, secrets] of [
  ["one token", tokens(1)],
  ["a private key", [privateKey]],
  ["500 tokens", tokens(500)],
]) {
  const input = text + secrets[0];
  const ours = bestOf(() => {
    const masker = new Masker();
    for (const secret of secrets) masker.add(secret);
    masker.text(input);
  });
  const peer = bestOf(() => input.replace(new RegExp(secrets.map(RegExp.escape).join("|"), "g"), "***"));
  console.log(`${name}: ${ours.toFixed(1)} ms, ${(ours / peer).toFixed(1)} times the plain search`);
}
