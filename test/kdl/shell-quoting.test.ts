import { spawnSync } from "node:child_process";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { scriptOf } from "../../src/stdlib/kdl/shell-script.ts";
import { Command } from "../../src/value/command.ts";
import { hasRig } from "../support/rigs.ts";

/** `%V` stands for the value. */
function commandOf(template: string, text: string) {
  const [first = "", ...rest] = template.split("%V");
  return new Command([first, ...rest.flatMap((code) => [{ name: "v", text, trusted: false }, code])]);
}

function run(shell: string, template: string, text: string) {
  const { program, script, variables } = scriptOf(commandOf(template, text), shell, undefined);
  const { stdout, stderr } = spawnSync(program, ["-c", script], {
    env: { PATH: process.env["PATH"], ...variables },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
  });
  return stdout + stderr;
}

const PLACES = [
  ["printf '<%s>' %V", "<%V>"],
  ["printf '<%s>' a%Vb%V", "<a%Vb%V>"],
  [`printf '<%s>' "a %V" 'b %V'`, "<a %V><b %V>"],
  [`printf '<%s>' "it's %V" 'a "b %V'`, `<it's %V><a "b %V>`],
  [`printf '<%s>' "$(printf '%s.' %V "%V" '%V')"`, "<%V.%V.%V.>"],
  ["printf '<%s>' \"`printf '%s.' %V '%V' \\\"%V\\\"`\"", "<%V.%V.%V.>"],
  [`printf '<%s>' "$(case a in (b) ;; a) printf '%s.' %V;; esac) %V"`, "<%V. %V>"],
  ['printf "<%s>" "${unset:-%V}" ${unset:-a%V}', "<%V><a%V>"],
  ['printf "<%s>" $%V "$%V"', "<$%V><$%V>"],
  ["# it's %V\nprintf '<%s>' %V a#'%V'", "<%V><a#%V>"],
  ["cat <<END\n'%V' \"%V\" $((1 << 2))\nEND\nprintf '<%s>' '%V'", "'%V' \"%V\" 4\n<%V>"],
  ["cat <<'THE END'\n$HOME `x` \\ %V \\\nTHE END\nprintf '<%s>' %V", "$HOME `x` \\ %V \\\n<%V>"],
  ["cat <<-A; cat <<\\B\n\t%V.\n\tA\n$x%V\nB", "%V.\n$x%V\n"],
] as const;

const awkward = fc.string({
  unit: fc.constantFrom(..."'\"`$\\ \n\t*?;&|(){}<>#~!-aé😀", "$(echo x)", "END", "${x}"),
  maxLength: 12,
});

describe.skipIf(!hasRig({ dash: "dash", zsh: "zsh", ksh: "ksh" })).each(["dash", "bash", "zsh", "ksh"])(
  "in %s",
  (shell) => {
    test.each(PLACES)("a value stays data in %j", async (template, printed) => {
      const holds = (text: string) => expect(run(shell, template, text)).toBe(printed.split("%V").join(text));
      await fc.assert(
        fc.property(awkward, (text) => void holds(text)),
        { numRuns: 6, examples: [[""], ["a  'b' \"c\" * $(echo x) `y` \\"]] },
      );
    });

    test("an integer works in arithmetic, in decimal", () => {
      expect(run(shell, "echo $((%V + 1)) $((1-%V))", "010")).toBe("11 -9\n");
      expect(run(shell, "echo $((1-%V))", "-4")).toBe("5\n");
    });
  },
);

test.each(["echo $((%V))", "((%V))", "echo ${a[%V]}", "echo ${a:%V}", "[[ %V -eq 1 ]]", '[[ 1 -lt "%V" ]]'])(
  "anything but an integer is refused in %s",
  (template) => expect(() => run("bash", template, "a[$(echo x)]")).toThrow("`v` stands in shell arithmetic"),
);

test("a value that cannot be handed over is named", () => {
  expect(() => run("sh", "echo %V", "a\0b")).toThrow("`v` holds a NUL");
  expect(() => run("sh", "echo %V", "a".repeat(200_000))).toThrow("`v` is longer than the 128 KiB");
});

test("a command with values goes to /bin/sh when $SHELL is not POSIX", () => {
  expect(scriptOf(commandOf("echo %V", "a"), null, "/usr/bin/fish").program).toBe("/bin/sh");
  expect(scriptOf(commandOf("echo a", ""), null, "/usr/bin/fish").program).toBe("/usr/bin/fish");
});
