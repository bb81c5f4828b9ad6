import { effectAction } from "../../../../model/action.ts";
import type { HttpResponse } from "../../../../model/host/http.ts";
import { t } from "../../../../model/type.ts";
import { Failure, tryOrFailure } from "../../../../source/errors.ts";
import { plural } from "../../../../source/wording.ts";
import { readJson } from "../../../../value/json-read.ts";
import { type Int, toDouble } from "../../../../value/number.ts";
import type { Value } from "../../../../value/value.ts";
import { bodyText, describeAnswer } from "../../../http/body.ts";
import { lambdaOf, lambdaParameter } from "../../../lambda/lambda.ts";
import { isTruthy } from "../../../python/compare.ts";
import { COMMON_PARAMS, TLS_SECRETS } from "./params.ts";
import { dataOf, requestOf, RESULT_TYPE, resultOf, send } from "./request.ts";

const LONGEST_PAUSE = 60;

/** What the condition sees: JSON whenever the body is that, whatever its type says. */
function lenientData(response: HttpResponse): Value {
  const text = bodyText(response);
  const data = tryOrFailure(() => readJson(text));
  return data instanceof Failure ? text : data;
}

function stopTest(condition: string | null, codes: Int | readonly Int[] | null): (response: HttpResponse) => boolean {
  if (condition !== null) return (response) => isTruthy(lambdaOf(condition)(resultOf(response, lenientData(response))));
  if (codes !== null) return ({ status }) => ![codes].flat().includes(status);
  throw new Failure("`core.http_poll` needs `poll_condition` or `poll_retry_codes`");
}

export const poll = effectAction({
  name: "core.http_poll",
  help: "Repeats one HTTP request until its answer is the awaited one, and gives that answer whatever its status.",
  effect: "network",
  params: {
    ...COMMON_PARAMS,
    poll_condition: { ...lambdaParameter("Given an answer; true ends the polling."), default: null },
    poll_retry_codes: {
      type: t.union(t.int, t.list(t.int)),
      default: null,
      help: "Goes on while the status is one of these. Ignored with `poll_condition`.",
    },
    poll_interval: { type: t.num, default: null, min: 0, help: "Seconds between requests; else 2, 4, 8, up to 60." },
    poll_max_attempts: { type: t.int, default: 10, min: 0, help: "Requests in all; 0 for no limit." },
  },
  needsOneOf: ["poll_condition", "poll_retry_codes"],
  secrets: TLS_SECRETS,
  returns: RESULT_TYPE,
  headline: ["method", "url"],
  async perform(args, context) {
    const isAwaited = stopTest(args.poll_condition, args.poll_retry_codes);
    const request = await requestOf(args, context);
    for (let attempt = 1; ; attempt++) {
      const response = await send(request, args, context);
      if (isAwaited(response)) return resultOf(response, dataOf(response, request));
      if (attempt === args.poll_max_attempts) {
        const last = describeAnswer(request, response, context.masker);
        throw new Failure(`polling gave up after ${plural(attempt, "attempt")}: ${last}`, {
          hint: "raise `poll_max_attempts` or `poll_interval`",
        });
      }
      const pause = args.poll_interval === null ? Math.min(2 ** attempt, LONGEST_PAUSE) : toDouble(args.poll_interval);
      await context.host.sleep(pause * 1000, context.signal);
    }
  },
});
