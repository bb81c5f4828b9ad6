import { Failure } from "../../source/errors.ts";

/** A plugin written as `github.com/user/repo`, with an optional `@ref`. */
export interface Remote {
  readonly written: string;
  readonly name: string;
  readonly url: string;
  readonly ref: string | undefined;
  /** The name of its copy's folder, which no other remote shares. */
  readonly folder: string;
}

const REMOTE = /^github\.com\/(\w[\w-]*)\/(\w[\w.-]*?)(?:\.git)?(?:@(\w[\w./+-]*))?$/;

/** Undefined for a plugin that is written in another way. Throws a `Failure` when it is malformed. */
export function parseRemote(written: string): Remote | undefined {
  if (!written.startsWith("github.com/")) return undefined;
  const [, user, name, ref] = REMOTE.exec(written) ?? [];
  if (!user || !name)
    throw new Failure(`\`${written}\` names no repository`, { hint: "write `github.com/user/repo@ref`" });
  const folder = `${user}+${name}${ref === undefined ? "" : `@${ref.replaceAll("/", "~")}`}`;
  return { written, name, url: `https://github.com/${user}/${name}`, ref, folder };
}
