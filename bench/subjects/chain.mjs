import { stringify } from "yaml";
import { NODE, peer, WFLOW } from "../lib/lab.mjs";
import { atMost, duration } from "../lib/table.mjs";
import { upTo } from "../lib/timing.mjs";
import { chained, x } from "../lib/workflows.mjs";

const STEPS = 1000;

export default async function* (lab) {
  const { origin } = await lab.serve((port) => [NODE, peer("server.mjs"), port]);

  function contenders(count) {
    const calls = upTo(count).map((at) => ({
      ref: `call_${at}`,
      action: "core.http_request",
      args: { method: "GET", url: `${origin}/${at}` },
    }));
    const workflow = stringify({ actions: chained(calls), returns: x(`ACTIONS.call_${count - 1}.result.data`) });
    const prints = `{"path":"/${count - 1}"}\n`;
    return [
      { command: [WFLOW, "run", lab.write(`chain-${count}.yaml`, workflow)], prints },
      { command: [NODE, peer("calls.mjs"), origin, String(count)], prints },
    ];
  }

  // A chain of one tells what each takes to start.
  const [ourStart, theirStart, ourEnd, theirEnd] = lab.race([...contenders(1), ...contenders(1 + STEPS)], {
    rounds: 5,
  });
  const [ours, theirs] = [(ourEnd - ourStart) / STEPS, (theirEnd - theirStart) / STEPS];
  yield {
    work: "A step in a chain of 1,000 journalled HTTP calls",
    ours: duration(ours),
    theirs: `undici: ${duration(theirs)}`,
    result: ours - theirs,
    unit: "ms more",
    must: atMost(1),
    aim: atMost(0.3),
  };
}
