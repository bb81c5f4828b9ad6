import fs from "node:fs";
import path from "node:path";
import { unescape } from "node:querystring";
import { commandToSet } from "../../model/host/secrets.ts";
import { codeOf, Failure, reasonOf } from "../../source/errors.ts";
import { homePath, makeHome, OWNER_ONLY_FILE } from "../home.ts";
import { writeWhole } from "../write-whole.ts";

/**
 * What `wflow secrets` keeps: `$WFLOW_HOME/secrets/ENVIRONMENT/NAME/KEY.json`. With a file for each key, writers need
 * no lock; and as nothing is cached, a server sees a change at its next read.
 */

const FORMAT = 1;
const ENDING = ".json";

/** An environment's name may come from a payload, so no name can be `..` or hold a `/`. */
const fileNameOf = (name: string): string => encodeURIComponent(name.toWellFormed()).replaceAll(".", "%2E");

const partsOf = (...names: string[]): string[] => ["secrets", ...names.map(fileNameOf)];

export const secretsFolder = (): string => homePath(...partsOf());

const fileOf = (environment: string, name: string, key: string): string =>
  homePath(...partsOf(environment, name, key)) + ENDING;

function attempt<T>(verb: string, file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new Failure(`cannot ${verb} ${file}: ${reasonOf(error)}`);
  }
}

/** Undefined when there is nothing to read, which is the usual case and so is tested without an exception. */
function readIfThere<T>(file: string, read: () => T): T | undefined {
  return attempt("read", file, () => {
    try {
      return fs.existsSync(file) ? read() : undefined;
    } catch (error) {
      if (codeOf(error) === "ENOENT") return undefined;
      throw error;
    }
  });
}

export function readStoredSecret(environment: string, name: string, key: string): string | undefined {
  const file = fileOf(environment, name, key);
  const text = readIfThere(file, () => fs.readFileSync(file, "utf8"));
  if (text === undefined) return undefined;
  const { format, value } = parseRecord(text);
  if (format === FORMAT && typeof value === "string") return value;
  if (typeof format === "number" && format > FORMAT) {
    throw new Failure(`${file} was written by a newer wflow`, { hint: "upgrade wflow, or set the secret again" });
  }
  throw new Failure(`${file} is damaged`, { hint: `set it again with \`${commandToSet(environment, name, key)}\`` });
}

/** The parser's own message would quote the secret. */
function parseRecord(text: string): { format?: unknown; value?: unknown } {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

export function writeStoredSecret(environment: string, name: string, key: string, value: string): void {
  makeHome(...partsOf(environment, name));
  writeWhole(fileOf(environment, name, key), `${JSON.stringify({ format: FORMAT, value })}\n`, OWNER_ONLY_FILE);
}

export function deleteStoredSecret(environment: string, name: string, key: string): void {
  const file = fileOf(environment, name, key);
  attempt("delete", file, () => fs.rmSync(file, { force: true }));
}

export const storedKeys = (environment: string, name: string): string[] => namesIn([environment, name], ENDING);

export const storedNames = (environment: string): string[] =>
  namesIn([environment], "").filter((name) => storedKeys(environment, name).length > 0);

export const storedEnvironments = (): string[] =>
  namesIn([], "").filter((environment) => storedNames(environment).length > 0);

/** Files that are not ours, such as an editor's backups, are passed over. */
function namesIn(names: string[], ending: string): string[] {
  const folder = homePath(...partsOf(...names));
  return (readIfThere(folder, () => fs.readdirSync(folder, { withFileTypes: true })) ?? [])
    .filter((entry) => entry.isFile() === (ending !== "") || entry.isSymbolicLink())
    .map((entry) => [entry.name, unescape(path.basename(entry.name, ending))] as const)
    .flatMap(([file, name]) => (file === fileNameOf(name) + ending ? [name] : []))
    .sort();
}
