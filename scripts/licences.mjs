// Gathers the licence of wflow, of each package that the build took code from, and of Node.
import fs from "node:fs";
import path from "node:path";

const LICENCE_FILE = /^(?:licen[cs]e|copying|notice|unlicense)\b/i;
const RULE = "=".repeat(80);

/** The folder of the package that holds a file; undefined for a file of our own. */
const packageOf = (file) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];

const section = (title, text) => `${RULE}\n${title}\n${RULE}\n\n${text.replaceAll("\r\n", "\n").trim()}\n`;

function textsIn(folder) {
  const files = fs.readdirSync(folder, { withFileTypes: true });
  return files
    .filter((file) => file.isFile() && LICENCE_FILE.test(file.name))
    .map(({ name }) => fs.readFileSync(path.join(folder, name), "utf8"))
    .join("\n\n");
}

function sectionOfPackage(folder) {
  const manifest = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  const { name, version, author, license = manifest.licenses?.[0]?.type } = manifest;
  const text = textsIn(folder);
  if (!text && !license) throw new Error(`${name} names no licence, so it cannot be shipped`);
  const byline = author ? `, by ${author.name ?? author}` : "";
  return section(
    `${name} ${version} (${license ?? "see below"})`,
    text || `The package${byline} has no licence file. Its manifest declares ${license}.`,
  );
}

/** Node's downloads and its npm packages keep the licence above `bin`, and on Windows beside the program. */
function sectionOfNode() {
  const bin = path.dirname(fs.realpathSync(process.execPath));
  const text = textsIn(bin) || textsIn(path.dirname(bin));
  const address = `https://github.com/nodejs/node/blob/${process.version}/LICENSE`;
  return section(`Node.js ${process.versions.node}, with the libraries inside it`, text || `See ${address}`);
}

/** `files` are all that went into the build, relative to `root`. */
export function licencesOf(root, files) {
  const folders = new Set(files.flatMap((file) => packageOf(file) ?? []));
  const packages = new Set(Array.from(folders, (folder) => sectionOfPackage(path.resolve(root, folder))));
  return [sectionOfPackage(root), ...[...packages].sort(), sectionOfNode()].join("\n");
}
