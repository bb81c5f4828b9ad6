// The least that a script can do with a stream of orders: no checks, no limits, no exact numbers.
import fs from "node:fs";
import { quote } from "./quote.mjs";

let unfinished = "";
for await (const text of process.stdin.setEncoding("utf8")) {
  const lines = `${unfinished}${text}`.split("\n");
  unfinished = lines.pop();
  fs.writeFileSync(1, lines.map((line) => `${JSON.stringify(quote(JSON.parse(line)))}\n`).join(""));
}
