import type { Http } from "../../model/host/http.ts";
import type { HttpClient } from "./client.ts";

/** Loads the HTTP client at the first request. */
export function createHttp(): Http & { close(): Promise<void> } {
  let client: Promise<HttpClient> | undefined;
  return {
    async send(request) {
      client ??= import("./client.ts").then((module) => new module.HttpClient());
      return (await client).send(request);
    },
    close: async () => (await client)?.close(),
  };
}
