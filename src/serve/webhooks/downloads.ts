import { digestOf } from "../../store/digest.ts";
import { Records } from "../../store/records.ts";
import type { Store } from "../../store/store.ts";
import { type Answer, Refusal } from "../http/answer.ts";
import { randomToken } from "./credentials.ts";

/** Large results, kept in the store for a short while, so that any server on it can hand them out. */
export class Downloads {
  readonly #records: Records;

  constructor(store: Store) {
    this.#records = new Records(store, "download");
  }

  /** Gives the path at which it can be fetched. */
  async offer(json: string, seconds: number): Promise<string> {
    const token = randomToken("base64url");
    await this.#records.set(digestOf(token), json, seconds * 1000);
    return `/downloads/${token}`;
  }

  async fetch(token: string): Promise<Answer> {
    const body = await this.#records.get(digestOf(token));
    if (body === undefined) throw new Refusal(404, "There is no such download, or it has expired");
    const headers = { "content-disposition": 'attachment; filename="result.json"', "cache-control": "no-store" };
    return { status: 200, body, headers };
  }
}
