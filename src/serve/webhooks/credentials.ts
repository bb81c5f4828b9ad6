import { hash, randomBytes, timingSafeEqual } from "node:crypto";
import { Failure } from "../../source/errors.ts";
import { Records } from "../../store/records.ts";
import type { Store } from "../../store/store.ts";

/** What lets a caller in to one workflow's webhook. */
export interface Credential {
  readonly secret?: string | undefined;
  readonly key?: StoredKey | undefined;
}

/** A key is 256 random bits, so a fast hash is as safe as a slow one, and costs a request nothing. */
interface StoredKey {
  readonly salt: string;
  readonly hash: string;
  readonly revoked?: boolean;
}

export const webhookPath = (id: string, secret: string): string => `/webhooks/${encodeURIComponent(id)}/${secret}`;

export const randomToken = (encoding: "hex" | "base64url"): string => randomBytes(32).toString(encoding);

const hashOf = (salt: string, key: string): string => hash("sha256", salt + key, "hex");

function isSameInConstantTime(given: string, wanted: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(wanted)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** Compared with in place of a missing secret, so that an unknown id takes as long as a known one. */
const DECOY = "-".repeat(64);

export const opens = ({ secret }: Credential, given: string): boolean =>
  isSameInConstantTime(given, secret ?? DECOY) && secret !== undefined;

export const unlocks = (key: StoredKey, given: string | undefined): boolean =>
  isSameInConstantTime(hashOf(key.salt, given ?? ""), key.hash) && !key.revoked;

const parse = (text: string | undefined): Credential => (text === undefined ? {} : (JSON.parse(text) as Credential));

/** Secrets and API keys by workflow id. Nothing is cached, so a change holds from the next request on. */
export class Credentials {
  readonly #records: Records;
  readonly #reads = new Map<string, Promise<Credential>>();

  constructor(store: Store) {
    this.#records = new Records(store, "webhook");
  }

  /** Requests that come together share one read, which starts after all of them have come. */
  of(id: string): Promise<Credential> {
    return this.#reads.getOrInsertComputed(id, async () => {
      await new Promise(setImmediate);
      this.#reads.delete(id);
      return parse(await this.#records.get(id));
    });
  }

  /** Makes one at the first call. */
  async secret(id: string): Promise<string> {
    const made = randomToken("hex");
    const before = await this.#change(id, ({ secret = made }) => ({ secret }));
    return before.secret ?? made;
  }

  async rotateSecret(id: string): Promise<string> {
    const secret = randomToken("hex");
    await this.#change(id, () => ({ secret }));
    return secret;
  }

  /** The only time that the key itself is known. */
  async issueKey(id: string, { replacesActive }: { replacesActive: boolean }): Promise<string> {
    const [issued, salt] = [`tc_sk_${randomToken("base64url")}`, randomToken("hex")];
    await this.#change(id, ({ key }) => {
      if (replacesActive || !key || key.revoked) return { key: { salt, hash: hashOf(salt, issued) } };
      throw new Failure(`\`${id}\` already has an API key`, { hint: `\`wflow webhook key rotate ${id}\` replaces it` });
    });
    return issued;
  }

  async revokeKey(id: string): Promise<void> {
    await this.#change(id, ({ key }) => {
      if (key) return { key: { ...key, revoked: true } };
      throw new Failure(`\`${id}\` has no API key to revoke`, {
        hint: `to shut out those who know its URL, use \`wflow webhook rotate-secret ${id}\``,
      });
    });
  }

  /** Whether there was one. */
  async deleteKey(id: string): Promise<boolean> {
    return (await this.#change(id, () => ({ key: undefined }))).key !== undefined;
  }

  /** Gives the credential as it was. Two commands at once never undo each other. */
  async #change(id: string, changesTo: (before: Credential) => Credential): Promise<Credential> {
    for (;;) {
      const text = await this.#records.get(id);
      const before = parse(text);
      const after = JSON.stringify({ ...before, ...changesTo(before) });
      if (after === (text ?? "{}") || (await this.#records.swap(id, text, after))) return before;
    }
  }
}
