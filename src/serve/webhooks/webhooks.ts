import type { AcceptedRun } from "../../store/engine.ts";
import { deliverReply } from "../../store/runs/replies.ts";
import type { Store } from "../../store/store.ts";
import { MASK } from "../../value/mask.ts";
import { type Answer, jsonAnswer, Refusal } from "../http/answer.ts";
import type { Request } from "../http/request.ts";
import { readCallback } from "./callback.ts";
import type { Downloads } from "./downloads.ts";
import { type Admitted, type Gate, KEY_HEADER } from "./gate.ts";
import { Intake } from "./intake.ts";
import { type Body, parseBody, payloadsOf, withHeaders } from "./payload.ts";
import { planReceipt } from "./receipt.ts";
import { awaitAnswer, type ResultOptions } from "./wait.ts";

export interface WebhookOptions extends ResultOptions {
  readonly maxBody: number;
}

/** A request that has passed the gate, and whose body has parsed. */
export interface Delivery {
  readonly admitted: Admitted;
  readonly request: Request;
  readonly bytes: Buffer;
  readonly body: Body;
}

/** What is done with a request under a webhook's URL. */
export class Webhooks {
  readonly #gate: Gate;
  readonly #store: Store;
  readonly #downloads: Downloads;
  readonly #options: WebhookOptions;
  readonly #intake: Intake;

  constructor(gate: Gate, store: Store, downloads: Downloads, options: WebhookOptions) {
    this.#gate = gate;
    this.#store = store;
    this.#downloads = downloads;
    this.#options = options;
    this.#intake = new Intake(options.maxBody);
  }

  async receive(request: Request, id: string, secret: string): Promise<Delivery> {
    const admitted = await this.#gate.admit(request, id, secret);
    const bytes = await this.#intake.read(request);
    const body = parseBody(bytes, request.header("content-type"), admitted.workflow.program);
    return { admitted, request, bytes, body };
  }

  async start(delivery: Delivery): Promise<Answer> {
    const receipt = planReceipt(delivery.request, delivery.admitted.workflow.program.workflow.id, delivery.body);
    return receipt(await startRuns(delivery));
  }

  async wait(delivery: Delivery): Promise<Answer> {
    const { request, body } = delivery;
    const unwraps = request.flag("unwrap");
    const waiting = { request, unwraps, gathers: body.kind === "lines", runs: await startRuns(delivery) };
    return awaitAnswer(waiting, this.#downloads, this.#options);
  }

  async interact({ admitted: { workflow }, body }: Delivery, category: string): Promise<Answer> {
    const reply = readCallback(category, body, workflow.program.language);
    if (!(await deliverReply(this.#store, workflow.program.workflow.id, reply)))
      throw new Refusal(404, "No run of this workflow waits for that interaction");
    return jsonAnswer(200, { message: "Interaction processed successfully" });
  }
}

async function startRuns(delivery: Delivery): Promise<AcceptedRun[]> {
  const { body, bytes } = delivery;
  const { workflow, webhook, proofs } = delivery.admitted;
  // Some senders, such as GitHub, put the webhook's own URL in what they send.
  for (const proof of proofs) if (bytes.includes(proof)) workflow.conceal(proof);
  const payloads = webhook.includeHeaders
    ? withHeaders(body, bytes, headersOf(delivery), workflow.program)
    : payloadsOf(body);
  const share = Math.ceil(bytes.length / payloads.length);
  return (await workflow.start(payloads.map((payload) => ({ trigger: "webhook", payload, bytes: share })))) ?? [];
}

/** A proxy may copy the URL, and with it the secret, into a header of its own. */
function headersOf({ request, admitted: { proofs } }: Delivery): [string, string][] {
  return request
    .headers()
    .filter(([name]) => name !== KEY_HEADER)
    .map(([name, value]) => [name, proofs.reduce((text, proof) => text.replaceAll(proof, MASK), value)]);
}
