import { setTimeout as sleep } from "node:timers/promises";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { eventually, Sandbox, WFLOW } from "../support/sandbox.ts";
import { hook, RETURNS_ITS_PAYLOAD, Served } from "./rig.ts";

const KILLS = 50;
const CALLERS = 4;
const STEPS = 3;

/** Each step shows the ticket that the one before it was given, so a step that ran again unnoticed would be seen. */
const relay = (url: string) => `
actions:
${Array.from(
  { length: STEPS },
  (_, step) => `
  - ref: s${step}
    action: core.http_request
    depends_on: [${step > 0 ? `s${step - 1}` : ""}]
    args:
      url: ${url}
      method: POST
      payload: {job: "\${{ TRIGGER }}", step: ${step}, shown: ${step > 0 ? `"\${{ ACTIONS.s${step - 1}.result.data.ticket }}"` : null}}`,
).join("")}
returns: \${{ TRIGGER }}`;

interface Call {
  job: number;
  step: number;
  shown: number | null;
  ticket: number;
}

test(
  `${KILLS} kills under load lose no acknowledged run, and repeat no finished step`,
  { timeout: 300_000 },
  async () => {
    const calls: Call[] = [];
    const peer = await startHttpServer(({ body }, response) => {
      if (body.length === 0) return;
      const ticket = calls.length;
      calls.push({ ...JSON.parse(String(body)), ticket });
      setTimeout(() => answerJson(response, { ticket }), ticket % 7);
    });
    const box = new Sandbox({
      "flows/relay.yaml": hook("", relay(peer.url)),
      "flows/pure.yaml": hook("", RETURNS_ITS_PAYLOAD),
    });
    const pathOf = async (id: string) => (await box.wflow(["webhook", "url", id])).stdout.trim();
    const [relayPath, purePath] = [await pathOf("relay"), await pathOf("pure")];
    const acknowledged = new Map<number, string>();
    let jobs = 0;

    async function keepSending(served: Served, count: number): Promise<void> {
      for (let sent = 0; sent < count; sent++) {
        const job = jobs++;
        const answer = await served.send(job % 3 === 0 ? purePath : relayPath, { body: String(job) }).catch(() => {});
        if (!answer) return;
        expect(answer.status).toBe(200);
        acknowledged.set(job, answer.json.wf_exec_id);
      }
    }

    const points = await fc.sample(
      fc.noBias(fc.record({ events: fc.nat(30), milliseconds: fc.nat(5), early: fc.nat(9) })),
      { numRuns: KILLS },
    );
    for (const { events, milliseconds, early } of points) {
      if (early === 0) {
        // One more, while it starts and resumes.
        const { child, ended } = box.start(WFLOW, ["serve", "flows", "--port", "0"]);
        await sleep(events * 8);
        child.kill("SIGKILL");
        await ended;
      }
      const served = await Served.start(box, ["--concurrency", "8"]);
      // Counting what has happened, and not time, puts the kill amid the work on a machine of any speed.
      const progress = () => calls.length + Math.floor(acknowledged.size / 4);
      const [goal, load] = [progress() + events, Array.from({ length: CALLERS }, () => keepSending(served, 10))];
      while (progress() < goal && served.process.child.exitCode === null) await sleep(1);
      await sleep(milliseconds);
      await served.stop("SIGKILL");
      await Promise.all(load);
    }

    const last = await Served.start(box);
    const runs = await eventually(async () => {
      const all = await last.runs();
      return all.every(({ status }) => status !== "running" && status !== "interrupted") ? all : undefined;
    });
    expect(runs.filter(({ status }) => status !== "succeeded")).toEqual([]);
    const runOfJob = new Map(runs.map(({ result, run_id }) => [result, run_id]));
    expect(runOfJob.size, "a job has two runs").toBe(runs.length);
    expect([...acknowledged].filter(([job, id]) => runOfJob.get(job) !== id)).toEqual([]);

    const byJob = Map.groupBy(calls, ({ job }) => job);
    expect([...byJob.keys()].sort()).toEqual([...runOfJob.keys()].filter((job) => job % 3 !== 0).sort());
    for (const own of byJob.values()) {
      // A step that was cut off is tried again, but never one whose answer a later step has shown.
      const steps = own.map(({ step }) => step);
      expect([steps, new Set(steps).size]).toEqual([steps.toSorted(), STEPS]);
      const lastTickets = new Map(own.map(({ step, ticket }) => [step, ticket]));
      expect(own.map(({ shown }) => shown)).toEqual(steps.map((step) => lastTickets.get(step - 1) ?? null));
    }
    expect(acknowledged.size).toBeGreaterThan(KILLS);
    expect(calls.length, "no kill came in the middle of a step").toBeGreaterThan(byJob.size * STEPS);
  },
);
