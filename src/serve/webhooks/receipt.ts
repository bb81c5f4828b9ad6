import type { AcceptedRun } from "../../store/engine.ts";
import type { Value } from "../../value/value.ts";
import { type Answer, jsonAnswer, Refusal } from "../http/answer.ts";
import type { Request } from "../http/request.ts";
import type { Body } from "./payload.ts";

/** Reads what the query asks of a webhook's answer. It comes before the runs start, as a bad query starts none. */
export function planReceipt(request: Request, id: string, body: Body): (runs: readonly AcceptedRun[]) => Answer {
  const [echoes, isEmpty, vendor] = [request.flag("echo"), request.flag("empty_echo"), request.parameter("vendor")];
  if (vendor !== undefined && vendor !== "okta") throw new Refusal(400, "The only `vendor` is `okta`");
  const verification = vendor && request.header("x-okta-verification-challenge");
  return (runs) => {
    if (isEmpty) return { status: 200, body: "" };
    if (verification !== undefined) return jsonAnswer(200, { verification });
    const receipt: Record<string, Value> = {
      message: "Workflow execution created",
      wf_id: id,
      wf_exec_id: runs.at(-1)?.id ?? null,
    };
    if (body.kind === "lines") receipt["wf_exec_ids"] = runs.map((run) => run.id);
    if (echoes) receipt["payload"] = body.value ?? null;
    return jsonAnswer(200, receipt);
  };
}
