import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { input, MissingPeer, NODE, WFLOW } from "../lib/lab.mjs";
import { ORDERS, writeOrders } from "../lib/orders.mjs";
import { atMost, rounded } from "../lib/table.mjs";

const PEAK = fileURLToPath(new URL("../lib/peak.mjs", import.meta.url));

export default function* (lab) {
  if (process.platform !== "linux") throw new MissingPeer("it needs Linux");
  const orders = writeOrders(lab);

  function peakMegabytes(copies) {
    const pipeline = `cat ${`${orders} `.repeat(copies)} | "$@" | wc -l`;
    const { stdout } = lab.run(["sh", "-c", pipeline, "sh", NODE, PEAK, "peak", WFLOW, "run", input("quote.yaml")]);
    if (Number(stdout) !== copies * ORDERS) throw new Error(`${copies * ORDERS} orders gave ${stdout.trim()} results`);
    return Number(fs.readFileSync(lab.path("peak"), "utf8")) / 1e6;
  }

  const [short, long] = [peakMegabytes(1), peakMegabytes(10)];
  const [work, ours] = ["Peak memory at 2,000,000 orders, helpers included", `${rounded(long)} MB`];
  yield { work, ours, result: long, unit: "MB", must: atMost(250), aim: atMost(150) };
  yield { work, ours, theirs: `at 200,000: ${rounded(short)} MB`, result: long / short, must: atMost(1.25) };
}
