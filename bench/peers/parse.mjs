// Parses every file of a folder with `yaml`, and counts their actions.
import fs from "node:fs";
import path from "node:path";
import { parse } from "yaml";

const [folder] = process.argv.slice(2);
let actions = 0;
for (const file of fs.readdirSync(folder))
  actions += parse(fs.readFileSync(path.join(folder, file), "utf8")).actions.length;
console.log(actions);
