import { describe, expect, test } from "vitest";
import { hasRig } from "../support/rigs.ts";
import { Sandbox } from "../support/sandbox.ts";

const WORKFLOW = 'workflow "W" { shell "true" }';
const LIBRARY = "../home/.config/wflow/workflows";

/** What is typed, and the line after Tab. */
const CASES = [
  ["wflow dry", "wflow dry-run"],
  ["wflow runs resu", "wflow runs resume"],
  ["wflow webhook key gen", "wflow webhook key generate"],
  ["wflow validate --stri", "wflow validate --strict"],
  ["wflow check --format sa", "wflow check --format sarif"],
  ["wflow check --allow loop-l", "wflow check --allow loop-leak"],
  ["wflow explain not-up", "wflow explain not-upstream"],
  ["wflow run --trace nigh", "wflow run --trace nightly"],
  ["wflow webhook url nigh", "wflow webhook url nightly"],
  ["wflow run loc", "wflow run local.kdl"],
  ["wflow run x --input-file loc", "wflow run x --input-file local.kdl"],
  ["wflow show odd", String.raw`wflow show odd\ \$\(touch\ ran\)`],
] as const;

const project = () =>
  new Sandbox({
    "local.kdl": WORKFLOW,
    [`${LIBRARY}/nightly.kdl`]: WORKFLOW,
    [`${LIBRARY}/odd $(touch ran).kdl`]: WORKFLOW,
  });

/** Types each line into a shell on a terminal. After Tab, `echo` in front has the shell write down its words. */
const TYPIST = `zmodload zsh/zpty
zpty shell "$1"
zpty -w shell "$2"'; echo rea""dy'
zpty -r shell seen '*ready*'
for line in "\${@[3,-1]}"; do
  zpty -w shell "$line"$'\\t\\C-aecho \\C-e >> lines; echo do""ne'
  zpty -r shell seen '*done*'
done
zpty -d shell`;

describe.skipIf(!hasRig({ zsh: "zsh", fish: "fish" }))("completions", () => {
  test.for([
    ["bash --norc -i", "source <(wflow completions bash)"],
    ["zsh -f -i", "bindkey -e; autoload compinit; compinit -u -D; source <(wflow completions zsh)"],
    ["zsh -f -i", "bindkey -e; wflow completions zsh > ~/_wflow; fpath=(~ $fpath); autoload compinit; compinit -u -D"],
  ] as const)("in %s, after %s", async ([shell, setUp]) => {
    const sandbox = project();
    const typed = CASES.map(([line]) => line);
    await sandbox.start("zsh", ["-f", "-c", TYPIST, "typist", shell, setUp, ...typed], { env: { TERM: "xterm" } })
      .ended;
    expect(sandbox.read("lines").trimEnd().split("\n")).toEqual(CASES.map(([, line]) => line.replaceAll("\\", "")));
    expect(sandbox.has("ran")).toBe(false);
  });

  test("in fish", async () => {
    const script = "wflow completions fish | source; for line in $argv; complete -C $line | head -1 | cut -f1; end";
    const { stdout } = await project().start("fish", ["--no-config", "-c", script, ...CASES.map(([line]) => line)])
      .ended;
    const lastWords = CASES.map(([typed, line]) => line.slice(typed.lastIndexOf(" ") + 1).replaceAll("\\", ""));
    expect(stdout.trimEnd().split("\n")).toEqual(lastWords);
  });
});
