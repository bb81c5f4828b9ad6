import { isUtf8 } from "node:buffer";
import { effectAction } from "../../model/action.ts";
import type { Sink } from "../../model/host/shell.ts";
import { t } from "../../model/type.ts";
import { Failure } from "../../source/errors.ts";
import { formatBytes, MEBIBYTE } from "../../source/limits.ts";
import type { Command } from "../../value/command.ts";
import { maxValueBytes } from "../../value/size.ts";
import { scriptOf } from "./shell-script.ts";

const MAX_CAPTURE_BYTES = 16 * MEBIBYTE;

function collectInto(chunks: Buffer[], maxBytes: number): Sink {
  let size = 0;
  return (chunk) => {
    if ((size += chunk.length) <= maxBytes) return void chunks.push(chunk);
    throw new Failure(`the command printed more than the limit of ${formatBytes(maxBytes)}`, {
      hint: "send its output to a file",
    });
  };
}

export const shell = effectAction({
  name: "shell",
  help: "Runs a command. Values that arrive at run time stay data, whatever they hold.",
  effect: "process",
  params: {
    command: { type: t.boxed<Command>("command"), positional: "only", help: "The command, in quotes." },
    with: {
      type: t.str,
      default: null,
      aliases: { shell: t.str },
      help: "The program; `$SHELL` or `/bin/sh` by default.",
    },
  },
  headline: ["command"],
  async perform(args, { host, captured, printing, masker, signal }) {
    const chunks: Buffer[] = [];
    const collects = captured || printing.intoResults;
    const exit = await host.shell.run({
      ...scriptOf(args.command, args.with, host.environmentVariable("SHELL")),
      stdout: collects ? collectInto(chunks, captured ? MAX_CAPTURE_BYTES : maxValueBytes()) : printing.stdout,
      stderr: printing.stderr,
      masker,
      signal,
    });
    if (exit.signal) throw new Failure(`the command was ended by ${exit.signal}`);
    if (exit.status !== 0) throw new Failure(`the command exited with status ${exit.status}`);
    if (!collects) return null;
    const output = Buffer.concat(chunks);
    if (!captured || isUtf8(output)) return output.toString().trimEnd();
    throw new Failure("the command's output is not valid UTF-8, so it cannot be captured", {
      hint: "pipe it through `iconv` or `base64`",
    });
  },
});
