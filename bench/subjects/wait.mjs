import { input, NODE, peer, until, WFLOW } from "../lib/lab.mjs";
import { order } from "../lib/orders.mjs";
import { atLeast, rounded } from "../lib/table.mjs";
import * as nodeRed from "../peers/node-red.mjs";
import { quote } from "../peers/quote.mjs";

const [WARM_UP, SECONDS] = [3, 5];
const BODY = order(7);
const ANSWER = JSON.stringify(quote(JSON.parse(BODY)));
const SCRIPT = `wrk.method = "POST"; wrk.body = [==[${BODY}]==]; wrk.headers["Content-Type"] = "application/json"`;

async function measure(lab, route, commandFor) {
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
  const report = load(SECONDS);
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(`${child.spawnargs.join(" ")} failed requests:\n${report}`);
  await lab.stop(child);
  const rate = Number(/Requests\/sec:\s+(\S+)/.exec(report)[1]);
  return { rate, text: `${rounded(rate)} a second, p99 ${/99%\s+(\S+)/.exec(report)[1]}` };
}

export default async function* (lab) {
  lab.need("wrk");
  const hook = lab.run([WFLOW, "webhook", "url", "quote"]).stdout.trim();
  const ours = await measure(lab, `${hook}/wait?unwrap=true`, (port) => [
    WFLOW,
    "serve",
    input("quote.yaml"),
    "--port",
    port,
  ]);
  const beside = (name, theirs) => ({
    work: "`/wait`, 32 connections, every run stored",
    ours: ours.text,
    theirs: `${name}: ${theirs.text}`,
    result: ours.rate / theirs.rate,
  });
  if (nodeRed.install()) {
    const theirs = await measure(lab, "/quote", (port) => nodeRed.command(lab, port));
    yield { ...beside(`Node-RED ${nodeRed.VERSION}`, theirs), must: atLeast(1), aim: atLeast(2) };
  } else lab.skip("Node-RED could not be installed");
  yield beside("bare `node:http`", await measure(lab, "/", (port) => [NODE, peer("server.mjs"), port]));
}
