import { input, NODE, peer, WFLOW } from "../lib/lab.mjs";
import { writeOrders } from "../lib/orders.mjs";
import { atMost, timesAsLong } from "../lib/table.mjs";

const WORK = "200,000 orders through `quote.yaml`";

export default function* (lab) {
  const stdin = writeOrders(lab);
  const wflow = { command: [WFLOW, "run", input("quote.yaml")], stdin };
  const oneProcess = { command: [...wflow.command, "--concurrency", "1"], stdin };
  const byHand = { command: [NODE, peer("filter.mjs")], stdin };
  const [ours, alone, script] = lab.race([wflow, oneProcess, byHand], { rounds: 5, agree: true });
  yield timesAsLong(WORK, ours, "a script", script, { must: atMost(2), aim: atMost(1) });
  yield timesAsLong(`${WORK}, in one process`, alone, "a script", script);
  if (!lab.has("jq")) return;
  const jq = { command: ["jq", "-c", "-f", peer("quote.jq")], stdin };
  const [again, theirs] = lab.race([wflow, jq], { rounds: 1, agree: true });
  yield timesAsLong(WORK, again, "jq", theirs);
}
