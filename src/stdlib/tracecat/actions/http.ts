import { effectAction } from "../../../model/action.ts";
import { paginate } from "./http/paginate.ts";
import { REQUEST_PARAMS, TLS_SECRETS } from "./http/params.ts";
import { poll } from "./http/poll.ts";
import { performRequest, RESULT_TYPE } from "./http/request.ts";

const request = effectAction({
  name: "core.http_request",
  help: "Sends one HTTP request, and gives its `status_code`, `headers` and `data`.",
  effect: "network",
  params: REQUEST_PARAMS,
  secrets: TLS_SECRETS,
  returns: RESULT_TYPE,
  headline: ["method", "url"],
  perform: performRequest,
});

export const HTTP_ACTIONS = [request, poll, paginate];
