import type { AcceptedRun } from "../../store/engine.ts";
import type { RunEnd } from "../../store/engine/execution.ts";
import { writeJson } from "../../value/json-write.ts";
import { type Answer, jsonAnswer } from "../http/answer.ts";
import type { Request } from "../http/request.ts";
import type { Downloads } from "./downloads.ts";

export interface ResultOptions {
  /** A result of more bytes than this is offered as a download. */
  readonly threshold: number;
  /** Seconds for which a download can be fetched. */
  readonly expiry: number;
  /** The public prefix of download links, with no closing slash. */
  readonly base: string | undefined;
}

export interface Waiting {
  readonly request: Request;
  readonly runs: readonly AcceptedRun[];
  /** Whether the result is the list of all the runs' results. */
  readonly gathers: boolean;
  readonly unwraps: boolean;
}

const TERMINATED = { status: "terminated", message: "Workflow execution was cancelled" };

/** The answer of `/wait`, once all of its runs have ended. The first that did not succeed decides it. */
export async function awaitAnswer(waiting: Waiting, downloads: Downloads, options: ResultOptions): Promise<Answer> {
  const { request, runs, gathers, unwraps } = waiting;
  const ends = await Promise.all(runs.map(({ ended }) => ended));
  const unlucky = ends.find(({ status }) => status !== "succeeded" && status !== "skipped");
  if (unlucky && unlucky.status !== "cancelled") return failureAnswer(unlucky);
  const results = ends.map(({ outcome }) => outcome.result);
  const isList = gathers && !unlucky;
  const json = writeJson(unlucky ? TERMINATED : isList ? results : (results[0] ?? null));
  const size = Buffer.byteLength(json);
  if (size <= options.threshold) return { status: 200, body: unwraps ? json : `{"kind":"value","value":${json}}` };
  const download = {
    kind: isList ? "download_export" : "download_file",
    download_url: (options.base ?? request.origin) + (await downloads.offer(json, options.expiry)),
    expires_in_seconds: options.expiry,
    content_type: "application/json",
    size_bytes: size,
  };
  return unwraps ? jsonAnswer(413, { detail: download }) : jsonAnswer(200, download);
}

/** A run's own error is for the operator. Only a fault in the payload is the caller's to know. */
function failureAnswer({ id: wf_exec_id, status, outcome }: RunEnd): Answer {
  if (status === "interrupted") {
    return jsonAnswer(503, { detail: "The run was interrupted; it is stored, and will be resumed", wf_exec_id });
  }
  const refusal = outcome.errors.find(({ type, ref }) => type === "PayloadError" && ref === undefined);
  if (refusal) return jsonAnswer(422, { detail: refusal.message, wf_exec_id });
  return jsonAnswer(500, { message: "Workflow execution failed", wf_exec_id });
}
