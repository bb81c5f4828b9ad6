import { input, NODE, peer, until, WFLOW } from "../lib/lab.mjs";
import { order } from "../lib/orders.mjs";
import { atLeast, rounded } from "../lib/table.mjs";
import { upTo } from "../lib/timing.mjs";
import * as nodeRed from "../peers/node-red.mjs";
import { quote } from "../peers/quote.mjs";

const [WARM_UP, SECONDS, ROUNDS] = [3, 3, 5];
const BODY = order(7);
const ANSWER = JSON.stringify(quote(JSON.parse(BODY)));
const SCRIPT = `wrk.method = "POST"; wrk.body = [==[${BODY}]==]; wrk.headers["Content-Type"] = "application/json"`;

/** Starts a server and warms it up. Gives a function that loads it once more. */
async function warmed(lab, route, commandFor) {
  const { child, origin } = await lab.serve(commandFor);
  const post = () =>
    fetch(origin + route, { method: "POST", body: BODY, headers: { "content-type": "application/json" } });
  // A server may listen before it has its routes.
  await until(async () => (await post()).ok, 100);
  const answer = await (await post()).text();
  if (answer !== ANSWER) throw new Error(`${child.spawnargs.join(" ")} answered ${answer} in place of ${ANSWER}`);
  const script = lab.write("post.lua", SCRIPT);
  const load = (seconds) =>
    lab.run(["wrk", "-t1", "-c32", `-d${seconds}s`, "--latency", "-s", script, origin + route]).stdout;
  load(WARM_UP);
  return () => {
    const report = load(SECONDS);
    if (/Non-2xx|Socket errors/.test(report))
      throw new Error(`${child.spawnargs.join(" ")} failed requests:\n${report}`);
    const rate = Number(/Requests\/sec:\s+(\S+)/.exec(report)[1]);
    return { rate, text: `${rounded(rate)} a second, p99 ${/99%\s+(\S+)/.exec(report)[1]}` };
  };
}

/** Each server's middle round. They take turns, so that noise falls on all alike. */
function race(servers) {
  const rounds = upTo(ROUNDS).map(() => servers.map((measure) => measure()));
  return servers.map((_, at) => rounds.map((round) => round[at]).sort((a, b) => a.rate - b.rate)[ROUNDS >> 1]);
}

export default async function* (lab) {
  lab.need("wrk");
  const hook = lab.run([WFLOW, "webhook", "url", "quote"]).stdout.trim();
  const servers = [
    await warmed(lab, `${hook}/wait?unwrap=true`, (port) => [WFLOW, "serve", input("quote.yaml"), "--port", port]),
    await warmed(lab, "/", (port) => [NODE, peer("server.mjs"), port]),
  ];
  if (nodeRed.install()) {
    for (const layout of [nodeRed.LAYOUTS.steps, nodeRed.LAYOUTS.whole])
      servers.push(await warmed(lab, "/quote", (port) => nodeRed.command(lab, port, layout)));
  } else lab.skip("Node-RED could not be installed");
  const [ours, bare, red, redInOneNode] = race(servers);
  const beside = (name, theirs) => ({
    work: "`/wait`, 32 connections, every run stored",
    ours: ours.text,
    theirs: `${name}: ${theirs.text}`,
    result: ours.rate / theirs.rate,
  });
  if (red) {
    yield { ...beside(`Node-RED ${nodeRed.VERSION}, a node for each step`, red), must: atLeast(1), aim: atLeast(2) };
    yield beside("Node-RED, all in one node", redInOneNode);
  }
  yield beside("bare `node:http`", bare);
}
