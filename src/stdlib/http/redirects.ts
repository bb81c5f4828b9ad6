import type { Http, HttpRequest, HttpResponse } from "../../model/host/http.ts";
import { Failure } from "../../source/errors.ts";
import { plural } from "../../source/wording.ts";
import { isHttpUrl } from "./encoding.ts";

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const ALWAYS_ORIGIN_BOUND = ["host", "proxy-authorization"];
const ABOUT_THE_BODY = ["content-encoding", "content-language", "content-location", "content-type"];

interface RedirectRules {
  readonly max: number;
  /** The headers that do not follow to another origin, in lower case. */
  readonly originBound: readonly string[];
}

export async function sendFollowing(http: Http, first: HttpRequest, rules: RedirectRules): Promise<HttpResponse> {
  const visited = new Set<string>();
  const fail = (what: string): Failure => new Failure(`${first.method} ${first.shownUrl} was redirected ${what}`);
  for (let [request, followed] = [first, 0]; ; followed++) {
    const response = await http.send(request);
    const location = response.headers.get("location");
    if (!REDIRECTS.has(response.status) || location === undefined) return response;
    const url = URL.parse(location, request.url.href);
    if (!isHttpUrl(url)) throw fail(`to \`${location}\`, which is not an http or https URL`);
    visited.add(request.url.href);
    if (followed >= rules.max) {
      throw fail(`more than ${plural(rules.max, "time")}${visited.has(url.href) ? ", in a circle" : ""}`);
    }
    const shownUrl = `${first.shownUrl} (redirected to ${location})`;
    request = { ...redirected(request, response.status, url, rules), shownUrl };
  }
}

function redirected(request: HttpRequest, status: number, url: URL, { originBound }: RedirectRules): HttpRequest {
  const headers = new Map(request.headers);
  if (url.origin !== request.url.origin)
    for (const name of [...originBound, ...ALWAYS_ORIGIN_BOUND]) headers.delete(name);
  const becomesGet = status === 302 || status === 303 || (status === 301 && request.method === "POST");
  if (!becomesGet) return { ...request, url, headers };
  for (const name of ABOUT_THE_BODY) headers.delete(name);
  return { ...request, url, headers, method: request.method === "HEAD" ? "HEAD" : "GET", body: undefined };
}
