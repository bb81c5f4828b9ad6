import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { copyFolderOf, digestOfFolder, lockFileOf, type Pin } from "../../loader/plugins/lock.ts";
import type { Remote } from "../../loader/plugins/remote.ts";
import { environmentWithoutSecrets } from "../../model/host/worker.ts";
import { codeOf, Failure, reasonOf } from "../../source/errors.ts";

/** No hook runs, and files are the same on every system, so that one digest holds for a whole team. */
const SETTINGS = ["core.hooksPath=/dev/null", "core.autocrlf=false", "core.eol=lf", "core.fsmonitor=false"];

/** Fetches a plugin at its pinned commit or, with no pin, at its ref. A copy that is there stays unless all goes well. */
export function installPlugin(remote: Remote, home: string, pin: Pin | undefined): Pin {
  const target = copyFolderOf(remote, home);
  let scratch: string | undefined;
  try {
    fs.mkdirSync(path.dirname(target), { recursive: true });
    scratch = fs.mkdtempSync(`${target}.fetching-`);
    const fetched = path.join(scratch, "files");
    git(".", "clone", "--quiet", "--no-checkout", "--", remote.url, fetched);
    const commit = commitOf(pin?.commit ?? remote.ref ?? "HEAD", fetched);
    git(fetched, "checkout", "--quiet", "--force", "--detach", commit);
    fs.rmSync(path.join(fetched, ".git"), { recursive: true });
    const sha256 = digestOfFolder(fetched);
    if (pin && pin.sha256 !== sha256) {
      throw new Failure(`its files differ from what ${lockFileOf(home)} records`, {
        hint: "`--update` records them anew",
      });
    }
    fs.rmSync(target, { recursive: true, force: true });
    fs.renameSync(fetched, target);
    return { commit, sha256 };
  } catch (error) {
    throw new Failure(
      `cannot install \`${remote.written}\`: ${reasonOf(error)}`,
      error instanceof Failure ? error : {},
    );
  } finally {
    if (scratch) fs.rmSync(scratch, { recursive: true, force: true });
  }
}

function commitOf(ref: string, clone: string): string {
  for (const name of [`refs/remotes/origin/${ref}`, ref]) {
    const found = runGit(clone, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{commit}`]);
    if (found.succeeded) return found.output;
  }
  throw new Failure(`the repository has no branch, tag or commit \`${ref}\``);
}

function git(folder: string, ...args: string[]): void {
  const { succeeded, complaint } = runGit(folder, args);
  if (!succeeded) throw new Failure(`git says: ${complaint}`);
}

function runGit(folder: string, args: readonly string[]): { succeeded: boolean; output: string; complaint: string } {
  // Inside a git hook these would point git at the user's own repository.
  const unset = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const { status, stdout, stderr, error } = spawnSync("git", [...SETTINGS.flatMap((each) => ["-c", each]), ...args], {
    cwd: folder,
    env: { ...environmentWithoutSecrets(), ...unset, GIT_TERMINAL_PROMPT: "0" },
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
  });
  if (error) throw new Failure(codeOf(error) === "ENOENT" ? "`git` is not on the PATH" : reasonOf(error));
  return { succeeded: status === 0, output: stdout.trim(), complaint: stderr.trim().split("\n")[0] ?? "" };
}
