import { expect, test } from "vitest";
import { faultsIn } from "../support/in-memory.ts";

const faultsOf = (command: string) => faultsIn({ "wf.kdl": `workflow "T" { shell #"${command}"# }` });

test.each([
  "sudo -u backup ssh host ls {{env.A}}",
  "timeout 5 /usr/bin/ssh host {{env.A}}",
  "bash -c -- {{env.A}}",
  'echo "it is $(eval echo {{env.A}})"',
  "if LANG=C eval {{env.A}}; then true; fi",
])("%s hands the value to a second shell", (command) => {
  expect(faultsOf(command)).toEqual(["1 second-shell: {{env.A}}"]);
});

test.each([
  `sh -c 'cat "$1"' sh {{env.A}}`,
  "grep ssh {{env.A}}",
  "ssh host true; cat {{env.A}}",
  'echo "$(ssh host date) {{env.A}}"',
])("%s keeps the value as data", (command) => {
  expect(faultsOf(command)).toEqual([]);
});
