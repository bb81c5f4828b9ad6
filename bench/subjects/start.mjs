import { input, NODE, WFLOW } from "../lib/lab.mjs";
import { atMost, timesAsLong } from "../lib/table.mjs";

const JOBS = [
  ["`run hello.kdl`, stored", ["run", input("hello.kdl")], "Welcome, Ada\n"],
  ["`check` of a KDL file", ["check", input("hello.kdl")]],
  ["`check` of a Tracecat file", ["check", input("quote.yaml")]],
  ["`check` of a Keyless file", ["check", input("guards.yaml")]],
];

function buildEmptyExecutable(lab) {
  const settings = { main: lab.write("empty.cjs", ""), output: "empty", disableExperimentalSEAWarning: true };
  lab.run([NODE, "--build-sea", lab.write("empty.json", JSON.stringify(settings))]);
  if (process.platform === "darwin") lab.run(["codesign", "--sign", "-", "empty"]);
  // Else it would still be on its way to the disk while the store waits for its own writes.
  lab.run(["sync", "empty"]);
  return lab.path("empty");
}

export default function* (lab) {
  const jobs = JOBS.map(([, args, prints]) => ({ command: [WFLOW, ...args], prints }));
  const [empty, ...times] = lab.race([{ command: [buildEmptyExecutable(lab)] }, ...jobs], { rounds: 101 });
  for (const [index, [work]] of JOBS.entries())
    yield timesAsLong(work, times[index], "an empty Node executable", empty, { must: atMost(2), aim: atMost(1.3) });
}
