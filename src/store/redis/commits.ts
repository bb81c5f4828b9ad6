import type { Bundle, Change, RunState } from "../store.ts";
import type { Connection, Word } from "./connection.ts";
import { MANIFEST_FIELD, recordName } from "./format.ts";
import { BUNDLE_MISSING } from "./scripts.ts";

type Commit = readonly Change[];

interface Request {
  readonly changes: Commit;
  readonly answer: PromiseWithResolvers<boolean>;
}

/**
 * Sends one handle's commits in numbered groups, one group at a time. When an answer is lost with its connection, the
 * number lets us learn later whether the group was made, so that no commit is made twice.
 */
export class Commits {
  readonly owner = `${process.pid}-${crypto.randomUUID()}`;
  readonly #connection: Connection;
  readonly #lease: number;
  readonly #knownBundles = new Set<string>();
  /** Commits that were made although their callers were told that the store was away. */
  readonly #madeUnheard = new WeakSet<Commit>();
  #inDoubt: readonly Commit[] | undefined;
  #number = 0;
  #requests: Request[] = [];
  #writing: Promise<void> | undefined;

  constructor(connection: Connection, lease: number) {
    this.#connection = connection;

    this.#lease = lease;
  }

  add(changes: Commit): Promise<boolean> {
    const answer = Promise.withResolvers<boolean>();
    this.#requests.push({ changes, answer });
    this.#writing ??= this.#writeGroups();
    return answer.promise;
  }

  async settle(): Promise<void> {
    while (this.#writing) await this.#writing;
  }

  async #writeGroups(): Promise<void> {
    while (this.#requests.length > 0) {
      await new Promise(setImmediate);
      const group = this.#requests.splice(0);
      try {
        const verdicts = await this.#write(group.map(({ changes }) => changes));
        group.forEach(({ answer }, index) => answer.resolve(verdicts[index] === "1"));
      } catch (error) {
        // Those that came meanwhile would only wait as long again.
        for (const { answer } of [...group, ...this.#requests.splice(0)]) answer.reject(error);
      }
    }
    this.#writing = undefined;
  }

  async #write(asked: readonly Commit[]): Promise<string> {
    if (this.#inDoubt) {
      // An empty group under the same number learns the verdicts, or else sees to it that there never will be any.
      const verdicts = await this.#send([]);
      for (const [index, commit] of this.#inDoubt.entries()) if (verdicts[index] === "1") this.#madeUnheard.add(commit);
    }
    const commits = asked.map((commit) => (this.#madeUnheard.has(commit) ? [] : commit));
    this.#number++;
    this.#inDoubt = asked;
    const verdicts = await this.#send(commits);
    this.#inDoubt = undefined;
    return verdicts;
  }

  /** A list goes as its length and then its items. A bundle's texts go only when Redis may not have them. */
  async #send(commits: readonly Commit[]): Promise<string> {
    const added = commits.flat().filter((change) => change.kind === "add-run");
    const bundles = new Map(added.map(({ bundle }) => [bundle.key, bundle]));
    const fieldsOf = (bundle: Bundle): Word[] =>
      this.#knownBundles.has(bundle.key) ? [] : [MANIFEST_FIELD, bundle.manifest, ...[...bundle.texts].flat()];
    const verdicts = await this.#connection.script("commit", [
      this.owner,
      this.#lease,
      this.#number,
      ...counted([...bundles.keys()]),
      ...bundles.values().flatMap((bundle) => counted(fieldsOf(bundle))),
      commits.length,
      ...commits.flatMap((changes) => [changes.length, ...changes.flatMap((change) => counted(wordsOf(change)))]),
    ]);
    if (verdicts === BUNDLE_MISSING) {
      this.#knownBundles.clear();
      return this.#send(commits);
    }
    for (const key of bundles.keys()) this.#knownBundles.add(key);
    return verdicts;
  }
}

const counted = (words: readonly Word[]): Word[] => [words.length, ...words];

const stateWords = ({ status, owner, endedAt, outcome }: RunState): Word[] => [
  status,
  owner ?? "",
  endedAt ?? "",
  outcome ?? "",
];

/** The name of a function of the script, and its arguments. Empty text stands for null. */
function wordsOf(change: Change): Word[] {
  switch (change.kind) {
    case "expect": {
      const name = recordName(change.space, change.key);
      return change.value === undefined ? ["absent", name] : ["expect", name, change.value];
    }
    case "put": {
      const { space, key, value, lifetime = Infinity } = change;
      return ["put", recordName(space, key), value, lifetime > Number.MAX_SAFE_INTEGER ? "" : Math.ceil(lifetime)];
    }
    case "delete":
      return ["delete", recordName(change.space, change.key)];
    case "add-run": {
      const { id, workflow, parent, origin, startedAt, input } = change.run;
      return [
        "addRun",
        id,
        workflow,
        parent ?? "",
        origin,
        startedAt,
        input,
        change.bundle.key,
        ...stateWords(change.run),
      ];
    }
    case "expect-run":
      return ["expectRun", change.id, change.status, change.owner ?? ""];
    case "update-run":
      return ["updateRun", change.id, ...stateWords(change.state)];
    case "append":
      return ["append", change.id, change.text];
  }
}
