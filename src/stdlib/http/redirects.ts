import type { Http, HttpRequest, HttpResponse } from "../../model/host/http.ts";
import { Failure } from "../../source/errors.ts";
import { plural } from "../../source/wording.ts";
import { parseUrl } from "./encoding.ts";

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export async function sendFollowing(http: Http, first: HttpRequest, maxRedirects: number): Promise<HttpResponse> {
  let request = first;
  for (let followed = 0; ; followed++) {
    const response = await http.send(request);
    const location = response.headers.get("location");
    if (!REDIRECTS.has(response.status) || location === undefined) return response;
    if (followed === maxRedirects)
      throw new Failure(`${first.url} redirected more than ${plural(maxRedirects, "time")}`);
    request = redirected(request, response.status, parseUrl(URL.parse(location, request.url.href)?.href ?? location));
  }
}

function redirected(request: HttpRequest, status: number, url: URL): HttpRequest {
  const headers = new Map(request.headers);
  if (url.origin !== request.url.origin) for (const name of ["authorization", "cookie", "host"]) headers.delete(name);
  const becomesGet = status === 302 || status === 303 || (status === 301 && request.method === "POST");
  if (!becomesGet) return { ...request, url, headers };
  for (const name of ["content-type", "content-length"]) headers.delete(name);
  return { ...request, url, headers, method: request.method === "HEAD" ? "HEAD" : "GET", body: undefined };
}
