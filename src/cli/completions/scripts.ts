import type { Command } from "commander";
import { bashScript } from "./bash.ts";
import { fishScript } from "./fish.ts";
import { entriesIn, survey } from "./survey.ts";
import { zshScript } from "./zsh.ts";

const WRITERS = { bash: bashScript, zsh: zshScript, fish: fishScript };

export const scriptFor = (shell: keyof typeof WRITERS, program: Command): string =>
  WRITERS[shell](entriesIn(survey(program)));
