import { type AddressRange, isInRanges, parseAddress } from "../../model/address-range.ts";
import type { WebhookSettings } from "../../model/trigger.ts";
import { shorten } from "../../source/wording.ts";
import { Refusal, requireMethod } from "../http/answer.ts";
import type { Request } from "../http/request.ts";
import type { Log } from "../log.ts";
import type { Published } from "../published.ts";
import { type Credentials, opens, unlocks } from "./credentials.ts";

export const KEY_HEADER = "x-tracecat-api-key";

export interface GateOptions {
  readonly credentials: Credentials;
  readonly proxies: readonly AddressRange[];
  readonly log: Log;
  find(id: string): Published | undefined;
}

export interface Admitted {
  readonly workflow: Published;
  readonly webhook: WebhookSettings;
  /** The secret and the key that were accepted, to be kept out of runs. */
  readonly proofs: readonly string[];
}

/** Decides who may call a webhook, before any of the body is read. The order of its checks is part of the contract. */
export class Gate {
  readonly #options: GateOptions;

  constructor(options: GateOptions) {
    this.#options = options;
  }

  async admit(request: Request, id: string, secret: string): Promise<Admitted> {
    const { credentials, find, proxies } = this.#options;
    const credential = await credentials.of(id);
    if (!opens(credential, secret)) {
      throw this.#unauthorized(401, request, id, credential.secret ? "the secret is wrong" : "it has no secret yet");
    }
    const workflow = find(id);
    if (!workflow) throw new Refusal(404, "The workflow is not published");
    const webhook = workflow.program.workflow.triggers.find((trigger) => trigger.kind === "webhook");
    if (!webhook?.online) throw new Refusal(400, webhook ? "The webhook is offline" : "The workflow has no webhook");
    requireMethod(request.method, webhook.methods);
    const { allowlist } = webhook;
    if (allowlist.length > 0 && !isInRanges(parseAddress(request.clientAddress(proxies)), allowlist)) {
      throw this.#unauthorized(403, request, id, "the address is outside the allowlist");
    }
    if (!credential.key) return { workflow, webhook, proofs: [secret] };
    const key = request.header(KEY_HEADER) ?? "";
    if (unlocks(credential.key, key)) return { workflow, webhook, proofs: [secret, key] };
    const fault = credential.key.revoked ? "revoked" : key ? "wrong" : "missing";
    throw this.#unauthorized(401, request, id, `the API key is ${fault}`);
  }

  /** The caller learns nothing, not even whether the id exists. The operator learns why. */
  #unauthorized(status: 401 | 403, request: Request, id: string, reason: string): Refusal {
    const { find, log, proxies } = this.#options;
    // An id that is not ours could be anything, even a secret in the wrong place.
    if (find(id)) {
      const fields = { workflow: id, address: shorten(request.clientAddress(proxies), 45), status };
      const message = `${id}: refused a request: ${reason}`;
      log.write({
        level: "warning",
        event: "refused",
        message,
        hint: `it came from ${fields.address}`,
        fields,
        recurs: true,
      });
    }
    return new Refusal(status, "Unauthorized webhook request");
  }
}
