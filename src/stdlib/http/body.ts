import type { HttpResponse } from "../../model/host/http.ts";

/** The body in its declared charset, or else UTF-8. */
export function bodyText({ headers, body }: HttpResponse): string {
  const charset = /charset="?([\w-]+)/i.exec(headers.get("content-type") ?? "")?.[1] ?? "utf-8";
  try {
    return new TextDecoder(charset).decode(body);
  } catch {
    return body.toString();
  }
}
