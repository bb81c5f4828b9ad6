import type { HttpRequest, HttpResponse } from "../../model/host/http.ts";
import type { Masker } from "../../value/mask.ts";

const LONGEST_QUOTED_BODY = 2000;

/** The body in its declared charset, or else UTF-8. */
export function bodyText({ headers, body }: HttpResponse): string {
  const charset = /charset="?([\w-]+)/i.exec(headers.get("content-type") ?? "")?.[1] ?? "utf-8";
  try {
    return new TextDecoder(charset).decode(body);
  } catch {
    return body.toString();
  }
}

/** For an error. The body is masked before it is cut, or half a secret could be left. */
export function describeAnswer(request: HttpRequest, response: HttpResponse, masker: Masker): string {
  const characters = Array.from(masker.text(bodyText(response)).slice(0, 2 * LONGEST_QUOTED_BODY));
  const body = characters.slice(0, LONGEST_QUOTED_BODY).join("").trim();
  return `${request.method} ${request.shownUrl} answered with status ${response.status}${body && `: ${body}`}`;
}
