import { input, NODE, peer, WFLOW } from "../lib/lab.mjs";
import { writeOrders } from "../lib/orders.mjs";
import { atMost, timesAsLong } from "../lib/table.mjs";

const WORK = "200,000 orders through `quote.yaml`";

export default function* (lab) {
  const stdin = writeOrders(lab);
  const wflow = { command: [WFLOW, "run", input("quote.yaml")], stdin };
  const [ours, script] = lab.race([wflow, { command: [NODE, peer("filter.mjs")], stdin }], { rounds: 5, agree: true });
  yield timesAsLong(WORK, ours, "a script", script, { must: atMost(2), aim: atMost(1) });
  if (!lab.has("jq")) return;
  const jq = { command: ["jq", "-c", "-f", peer("quote.jq")], stdin };
  const [again, theirs] = lab.race([wflow, jq], { rounds: 1, agree: true });
  yield timesAsLong(WORK, again, "jq", theirs);
}
