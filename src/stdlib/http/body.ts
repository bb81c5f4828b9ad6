import type { HttpRequest, HttpResponse } from "../../model/host/http.ts";
import { detectEncoding } from "../../source/encoding.ts";
import type { Masker } from "../../value/mask.ts";

const LONGEST_QUOTED_BODY = 2000;

/** The body by its byte-order mark, else in its declared charset, else as UTF-8. */
export function bodyText({ headers, body }: HttpResponse): string {
  const { mark, decode } = detectEncoding(body);
  const marked = mark.length > 0 ? decode(body.subarray(mark.length)) : undefined;
  return marked ?? decoderFor(headers.get("content-type") ?? "").decode(body);
}

function decoderFor(contentType: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(/charset\s*=\s*["']?([\w.:-]+)/i.exec(contentType)?.[1]);
  } catch {
    return new TextDecoder();
  }
}

/** For an error. The body is masked before it is cut, or half a secret could be left. */
export function describeAnswer(request: HttpRequest, response: HttpResponse, masker: Masker): string {
  const characters = Array.from(masker.text(bodyText(response)).slice(0, 2 * LONGEST_QUOTED_BODY));
  const body = characters.slice(0, LONGEST_QUOTED_BODY).join("").trim();
  return `${request.method} ${request.shownUrl} answered with status ${response.status}${body && `: ${body}`}`;
}
