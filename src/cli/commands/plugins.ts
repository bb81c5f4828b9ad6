import fs from "node:fs";
import path from "node:path";
import { Command } from "commander";
import { describePlugin, servePlugin } from "../../host/plugins/child.ts";
import { installPlugin } from "../../host/plugins/install.ts";
import { filesUnder } from "../../loader/discover.ts";
import { homeOfTemplate } from "../../loader/integrations/catalog.ts";
import { looksLikeTemplate } from "../../loader/integrations/scan.ts";
import { resolveTarget } from "../../loader/library.ts";
import { findPlugin } from "../../loader/plugins/find.ts";
import { listedPlugins, mentionedPlugins } from "../../loader/plugins/listed.ts";
import { isIntact, lockFileOf, lockText, readLock } from "../../loader/plugins/lock.ts";
import { manifestFileOf, manifestOf } from "../../loader/plugins/open.ts";
import { parseRemote } from "../../loader/plugins/remote.ts";
import type { FoundPlugin } from "../../model/plugin.ts";
import { Failure, reasonOf, tryOrFailure } from "../../source/errors.ts";
import { diskFiles } from "../../source/files.ts";
import { isFolder } from "../../source/folders.ts";
import { Source, type Span } from "../../source/source.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { writeJson } from "../../value/json-write.ts";
import { EXIT, setExitStatus } from "../lifetime.ts";
import { examples, integrationsOption, type LoadFlags, loadOptionsOf } from "../options.ts";
import { describeFailure } from "../print/failure.ts";
import { tell } from "../streams.ts";

const PATH = ["[path]", "a workflow, or a folder of them", "."] as const;

export function pluginsCommand(): Command {
  const plugins = new Command("plugins")
    .description("install JavaScript plugins, and record what they offer")
    .addHelpText("after", examples("wflow plugins install", "wflow plugins manifest payouts.yaml"));
  plugins
    .command("install")
    .description("fetch the plugins that workflows list as github.com/user/repo, and pin them in wflow.lock")
    .argument(...PATH)
    .option("--update", "move each to the newest commit of its ref")
    .addHelpText("after", examples("wflow plugins install", "wflow plugins install payouts.yaml --update"))
    .action(install);
  plugins
    .command("manifest")
    .description("import the plugins that workflows use, and write the manifests that `check` reads")
    .argument(...PATH)
    .addOption(integrationsOption())
    .addHelpText("after", examples("wflow plugins manifest payouts.yaml"))
    .action(writeManifests);
  plugins
    .command("host", { hidden: true })
    .argument("[entry]")
    .action((entry?: string) => (entry === undefined ? servePlugin() : describePlugin(entry)));
  return plugins;
}

function install(target: string, { update }: { update?: boolean }): void {
  const done = new Set<string>();
  for (const source of sourcesAt(target)) {
    const home = path.dirname(source.path);
    for (const { text, span } of listedPlugins(source)) {
      attempt(span, () => {
        const remote = parseRemote(text);
        if (!remote || done.size === done.add(`${home}\0${text}`).size) return;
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

function writeManifests(target: string, flags: LoadFlags): void {
  const options = loadOptionsOf(flags);
  const done = new Set<string>();
  const write = (plugin: FoundPlugin): void => {
    const file = manifestFileOf(plugin);
    if (done.size === done.add(file).size) return;
    writeWhole(file, `${writeJson(manifestOf(plugin))}\n`);
    say(`wrote ${path.relative(".", file)}`);
  };
  for (const source of sourcesAt(target)) {
    const home = looksLikeTemplate(source) ? homeOfTemplate(source.path) : path.dirname(source.path);
    for (const { text, span } of listedPlugins(source)) {
      attempt(span, () => {
        const plugin = findPlugin(text, home, options);
        if (!plugin) throw new Failure(`cannot find the plugin \`${text}\``);
        write(plugin);
      });
    }
    for (const name of mentionedPlugins(source)) {
      attempt(undefined, () => {
        const plugin = findPlugin(name, home, options);
        if (plugin) write(plugin);
      });
    }
  }
  if (done.size === 0) say(`found no plugin that a workflow in ${target} uses`);
}

/** In a folder, a file that cannot be read is left to `check`. */
function sourcesAt(target: string): Source[] {
  if (!isFolder(target)) return [diskFiles.read(resolveTarget(target))];
  const sources = filesUnder(target).map((file) => tryOrFailure(() => diskFiles.read(file)));
  return sources.filter((source) => source instanceof Source);
}

/** One plugin's fault does not keep the others from being dealt with. */
function attempt(span: Span | undefined, work: () => void): void {
  const fault = tryOrFailure(work);
  if (!(fault instanceof Failure)) return;
  tell(describeFailure({ message: fault.message, hint: fault.hint, span }));
  setExitStatus(EXIT.nothingRan);
}

const say = (text: string): void => tell(printableLine(text));

/** A reader sees the old content or the new, never a part. */
function writeWhole(file: string, text: string): void {
  const draft = `${file}.${process.pid}.draft`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(draft, text);
    fs.renameSync(draft, file);
  } catch (error) {
    throw new Failure(`cannot write ${file}: ${reasonOf(error)}`);
  }
}
