// Writes docs/reference from the definitions that wflow itself runs on. With --check it only fails if a page is stale.
import fs from "node:fs";
import path from "node:path";
import { filesOf, silencingOf } from "../src/cli/explain/describe.ts";
import { EXPLANATIONS } from "../src/cli/explain/explanations.ts";
import { actionRecord } from "../src/cli/print/action.ts";
import { showValue } from "../src/cli/print/call.ts";
import { DIALECTS } from "../src/loader/dialects.ts";
import { typeText } from "../src/lsp/terms.ts";
import { CODES } from "../src/source/codes.ts";
import { listNames } from "../src/source/wording.ts";
import { signatureOf } from "../src/stdlib/function-signature.ts";

const LANGUAGES = [...new Set(DIALECTS.map(({ language }) => language))];

const code = (text) => (text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``);
const cell = (text) => text.replaceAll("|", "\\|").replaceAll("\n", " ");
const row = (cells) => `| ${cells.map(cell).join(" | ")} |`;
const table = (head, rows) => [row(head), `|${"---|".repeat(head.length)}`, ...rows.map(row)].join("\n");
const fenced = (kind, text) => `\`\`\`${kind}\n${text}\n\`\`\``;
const alsoNamed = (aliases = []) => (aliases.length > 0 ? ` Also named ${listNames(aliases, "and")}.` : "");

function page(title, lead, blocks) {
  const notice = "<!-- Written by scripts/write-reference.mjs. Change the definitions, and run that again. -->";
  return `${[`# ${title}`, notice, lead, ...blocks.flat(Infinity).filter(Boolean)].join("\n\n")}\n`;
}

/** Each definition once, under its own name. */
const definitionsIn = (catalog) =>
  [...catalog.keys()].sort().flatMap((name) => (catalog.get(name)?.name === name ? catalog.get(name) : []));

function functionsOf({ name, functions }) {
  const rows = definitionsIn(functions).map((each) => [
    code(signatureOf(each.name, each)),
    each.help + alsoNamed(each.aliases),
  ]);
  return rows.length > 0 && [`## ${name}`, table(["Function", "Gives"], rows)];
}

function actionsOf({ name: dialect, actions, typeWords }) {
  const sections = definitionsIn(actions)
    .filter(({ unavailable }) => !unavailable)
    .map((action) => {
      const { name, aliases, description, effect, params } = actionRecord({ dialect, typeWords, action });
      const rows = params.map((each) => [
        code(each.name),
        code(typeText(action.params[each.name].type, typeWords)),
        each.required ? "required" : code(showValue(each.default)),
        each.description,
      ]);
      return [
        `### ${code(name)}`,
        description + alsoNamed(aliases) + (effect ? ` Its effect: ${effect}.` : ""),
        rows.length > 0 && table(["Argument", "Type", "Default", "Meaning"], rows),
      ];
    });
  return [`## ${dialect}`, sections];
}

const exampleOf = (title, example, earlier) => [
  `${title}, with ${code(`wflow check ${example.args.join(" ")}`)}${filesOf(example, earlier).length > 0 ? ":" : "."}`,
  filesOf(example, earlier).map(([file, text]) => {
    const ending = path.extname(file).slice(1);
    return fenced(ending, `${ending === "kdl" || ending === "mjs" ? "//" : "#"} ${file}\n${text}`);
  }),
];

function diagnosticOf(name) {
  const { reason, failing, passing } = EXPLANATIONS[name] ?? {};
  return [
    `## ${name}`,
    [CODES[name].summary, reason, silencingOf(name)].filter(Boolean).join(" "),
    failing && [exampleOf("Failing", failing), exampleOf("Passing", passing, failing)],
  ];
}

const codes = Object.keys(CODES).sort();

/** By path from the project's root. */
const PAGES = {
  "docs/reference/functions.md": page(
    "Functions",
    "What an expression can call, by dialect. In Tracecat write `FN.` before the name. `wflow functions NAME` shows the same.",
    LANGUAGES.map(functionsOf),
  ),
  "docs/reference/actions.md": page(
    "Actions",
    "The built-in actions and steps, by dialect. A dry run or a test performs no effect. `wflow actions` also lists your integrations.",
    LANGUAGES.map(actionsOf),
  ),
  "docs/reference/diagnostics.md": page(
    "Diagnostics",
    "Each code that `wflow check` reports. `wflow explain CODE` shows the same. Of a passing example, only the files that differ are shown.",
    [
      table(
        ["Code", "Severity", "Meaning"],
        codes.map((name) => [`[${code(name)}](#${name})`, CODES[name].severity, CODES[name].summary]),
      ),
      codes.map(diagnosticOf),
    ],
  ),
};

for (const [file, text] of Object.entries(PAGES)) {
  const target = path.resolve(import.meta.dirname, "..", file);
  if (!process.argv.includes("--check")) {
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, text);
  } else if (!fs.existsSync(target) || fs.readFileSync(target, "utf8") !== text) {
    console.error(`${file} is stale: run \`npx node scripts/write-reference.mjs\``);
    process.exitCode = 1;
  }
}
