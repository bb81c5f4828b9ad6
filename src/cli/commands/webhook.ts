import fs from "node:fs";
import { Command, InvalidArgumentError } from "commander";
import { isWorkflowFileName } from "../../loader/dialects.ts";
import { idOf } from "../../parser/front-end.ts";
import { Credentials, webhookPath } from "../../serve/webhooks/credentials.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { examples, fullNameOf } from "../options.ts";
import { withStore } from "../queue.ts";
import { baseUrl } from "../serve/flags.ts";
import { print, tell } from "../streams.ts";

type Job = (credentials: Credentials, id: string, flags: { readonly base?: string }) => Promise<void>;

export const webhookCommand = (): Command =>
  new Command("webhook")
    .description("show and change the URLs and API keys of webhooks")
    .addCommand(urlCommand("url", "print a webhook's URL, making its secret at first use", (all, id) => all.secret(id)))
    .addCommand(
      urlCommand("rotate-secret", "replace the secret, and print the new URL", (all, id) => all.rotateSecret(id)),
    )
    .addCommand(keyCommand())
    .addHelpText(
      "after",
      examples(`curl "$(wflow webhook url triage --base http://127.0.0.1:8000)/wait" --json '{"severity": 8}'`),
    );

const urlCommand = (name: string, help: string, secretOf: (all: Credentials, id: string) => Promise<string>): Command =>
  subcommand(name, help, async (credentials, id, { base = "" }) => {
    print(base + webhookPath(id, await secretOf(credentials, id)));
  }).option("--base <url>", "what to put before the path", baseUrl);

const keyCommand = (): Command =>
  new Command("key")
    .description("make callers send an API key, in the header x-tracecat-api-key")
    .addHelpText("after", examples("wflow webhook key generate triage"))
    .addCommand(
      subcommand("generate", "print a new key, this once; refused while one is active", async (credentials, id) => {
        print(await credentials.issueKey(id, { replacesActive: false }));
      }),
    )
    .addCommand(
      subcommand("rotate", "replace any key, and print the new one", async (credentials, id) => {
        print(await credentials.issueKey(id, { replacesActive: true }));
      }),
    )
    .addCommand(
      subcommand("revoke", "refuse every request until the key is replaced or deleted", async (credentials, id) => {
        await credentials.revokeKey(id);
        tell(printableLine(`\`${id}\` now refuses every request`));
      }),
    )
    .addCommand(
      subcommand("delete", "ask for no key any more", async (credentials, id) => {
        const hadKey = await credentials.deleteKey(id);
        tell(printableLine(`\`${id}\` ${hadKey ? "no longer asks for an API key" : "has no API key"}`));
      }),
    );

function subcommand(name: string, help: string, job: Job): Command {
  return new Command(name)
    .description(help)
    .argument("<id>", "a workflow's file name less its ending", workflowId)
    .addHelpText("after", ({ command }) => examples(`${fullNameOf(command)} triage`))
    .action((id: string, flags: Parameters<Job>[2], command: Command) =>
      withStore(command, (store) => job(new Credentials(store), id, flags)),
    );
}

/** A path in place of an id would guard, or give the URL of, a workflow that does not exist. */
function workflowId(text: string): string {
  if (text === "") throw new InvalidArgumentError("An id cannot be empty.");
  if (!text.includes("/") && !(isWorkflowFileName(text) && fs.existsSync(text))) return text;
  throw new InvalidArgumentError(`That is a path. Did you mean ${idOf(text)}?`);
}
