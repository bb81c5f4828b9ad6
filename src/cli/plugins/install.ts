import path from "node:path";
import { installPlugin } from "../../host/plugins/install.ts";
import { writeWhole } from "../../host/write-whole.ts";
import { listedPlugins } from "../../loader/plugins/listed.ts";
import { isIntact, lockFileOf, lockText, readLock } from "../../loader/plugins/lock.ts";
import { parseRemote } from "../../loader/plugins/remote.ts";
import { attempt, say, sourcesAt } from "./sources.ts";

export function install(target: string, { update }: { update?: boolean }): void {
  const done = new Set<string>();
  for (const source of sourcesAt(target)) {
    const home = path.dirname(source.path);
    for (const { text, span } of listedPlugins(source)) {
      attempt(span, () => {
        const remote = parseRemote(text);
        const key = `${home}\0${text}`;
        if (!remote || done.has(key)) return;
        done.add(key);
        const pins = readLock(home);
        const pinned = update ? undefined : pins.get(text);
        if (pinned && isIntact(remote, home, pinned)) return say(`${text} is at ${pinned.commit}`);
        const pin = installPlugin(remote, home, pinned);
        writeWhole(lockFileOf(home), lockText(pins.set(text, pin)));
        say(`installed ${text} at ${pin.commit}`);
      });
    }
  }
  if (done.size === 0) say(`no workflow in ${target} lists a plugin to fetch`);
}
