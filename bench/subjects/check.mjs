import { stringify } from "yaml";
import { NODE, peer, WFLOW } from "../lib/lab.mjs";
import { atMost, timesAsLong } from "../lib/table.mjs";
import { upTo } from "../lib/timing.mjs";
import { chained, reshape, x } from "../lib/workflows.mjs";

const [WORKFLOWS, ACTIONS] = [1000, 20];

/** Calls and transforms by turns, each of which reads the one before it. */
function action(at, workflow) {
  const ref = `step_${at}`;
  const earlier = at === 0 ? "TRIGGER" : `ACTIONS.step_${at - 1}.result`;
  if (at % 2 === 1) {
    const value = { id: x(`${earlier}.data.id`), count: x(`FN.length(${earlier}.data.items) + ${workflow}`) };
    return reshape(ref, value, { run_if: x(`${earlier}.status_code == 200`) });
  }
  const url = `https://shop-${workflow}.example/orders/${x(`${earlier}.id`)}`;
  return { ref, action: "core.http_request", args: { method: "GET", url, params: { page: at } } };
}

export default function* (lab) {
  for (const workflow of upTo(WORKFLOWS)) {
    const actions = chained(upTo(ACTIONS).map((at) => action(at, workflow)));
    const returns = x(`ACTIONS.step_${ACTIONS - 1}.result`);
    lab.write(`workflows/shop-${workflow}.yaml`, stringify({ title: `Shop ${workflow}`, actions, returns }));
  }
  const [ours, theirs] = lab.race([
    { command: [WFLOW, "check", "--strict", "workflows"], prints: /1,?000 files/ },
    { command: [NODE, peer("parse.mjs"), "workflows"], prints: `${WORKFLOWS * ACTIONS}\n` },
  ]);
  yield timesAsLong("`check` of 1,000 workflows of 20 actions", ours, "`yaml` alone", theirs, {
    must: atMost(3),
    aim: atMost(1.5),
  });
}
