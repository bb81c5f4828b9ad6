import os from "node:os";
import { Command, InvalidArgumentError } from "commander";
import {
  deleteStoredSecret,
  storedEnvironments,
  storedKeys,
  storedNames,
  writeStoredSecret,
} from "../../host/secrets/files.ts";
import { DEFAULT_ENVIRONMENT, secretVariable } from "../../model/host/secrets.ts";
import { Failure } from "../../source/errors.ts";
import { suggest } from "../../source/suggest.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { listNames } from "../../source/wording.ts";
import { writeJson } from "../../value/json-write.ts";
import { setExitStatus } from "../lifetime.ts";
import { examples } from "../options.ts";
import { tableOf } from "../print/table.ts";
import { tellWarning } from "../print/warning.ts";
import { print, tell } from "../streams.ts";

interface SecretFlags {
  readonly environment: string;
  readonly json?: boolean;
}

const VALUE_HINT = "pipe the value in, or leave it out to be asked for it";

function environmentName(text: string): string {
  if (text === "") throw new InvalidArgumentError("Write a name.");
  return text;
}

const subcommand = (name: string, description: string): Command =>
  new Command(name)
    .description(description)
    .option("--environment <name>", "the set of secrets", environmentName, DEFAULT_ENVIRONMENT);

export const secretsCommand = (): Command =>
  new Command("secrets")
    .description("keep the secrets that workflows read as SECRETS.name.KEY")
    .addCommand(
      subcommand("set", "store one key of a secret; its value is read from standard input, or asked for")
        .argument("<name>", "the secret, such as jira")
        .argument("<key>", "one of its keys, such as API_TOKEN")
        // Commander's own refusal would print them, and one is likely to be the value.
        .allowExcessArguments()
        .addHelpText(
          "after",
          examples("wflow secrets set jira API_TOKEN", "pass show jira | wflow secrets set jira API_TOKEN"),
        )
        .action(set),
    )
    .addCommand(
      subcommand("list", "show the names and keys of stored secrets, and never a value")
        .option("--json", "print one record a line")
        .addHelpText("after", examples("wflow secrets list --environment staging"))
        .action(list),
    )
    .addCommand(
      subcommand("delete", "remove a secret, or one of its keys")
        .argument("<name>", "the secret")
        .argument("[key]", "the key (default: all of them)")
        .addHelpText("after", examples("wflow secrets delete jira API_TOKEN"))
        .action(remove),
    )
    .addHelpText(
      "after",
      examples(
        "wflow secrets set jira API_TOKEN",
        "wflow secrets set mtls TLS_PRIVATE_KEY --environment staging < client.key",
        "wflow secrets delete jira",
      ),
    );

async function set(name: string, key: string, { environment }: SecretFlags, command: Command): Promise<void> {
  if (command.args.length > 2 || key.includes("=")) {
    throw new Failure("a secret's value cannot be an argument, where other users can see it", { hint: VALUE_HINT });
  }
  if (![name, key].every((each) => /^[\w-]+$/.test(each))) {
    throw new Failure("a secret's name and key may hold only letters, digits, `_` and `-`");
  }
  const { readSecretValue } = await import("../input/secret-value.ts");
  const value = await readSecretValue(`Value of ${name}.${key} (not shown): `);
  if (value === undefined) return setExitStatus(128 + os.constants.signals.SIGINT);
  writeStoredSecret(environment, name, key, value);
  tell(`stored ${name}.${key}${within(environment)}${value === "" ? ", with an empty value" : ""}`);
  const variable = secretVariable(name, key);
  if (variable in process.env) tellWarning(`${variable} is set, and wins over the stored value`);
}

function list({ environment, json }: SecretFlags): void {
  const names = storedNames(environment);
  const secrets = names.map((name) => ({ environment, name, keys: storedKeys(environment, name) }));
  const lines = json
    ? secrets.map((each) => writeJson(each))
    : tableOf(secrets.map(({ name, keys }) => [name, keys.join(" ")]));
  for (const line of lines) print(line);
  if (json || names.length > 0) return;
  const others = storedEnvironments();
  const elsewhere = others.length > 0 ? `; \`--environment\` can name ${listNames(others, "or")}` : "";
  tell(`no secret is stored${within(environment)}${printableLine(elsewhere)}`);
}

function remove(name: string, key: string | undefined, { environment }: SecretFlags): void {
  const keys = storedKeys(environment, name);
  if (keys.length === 0) {
    const { hint } = suggest(name, storedNames(environment));
    throw new Failure(`no secret named \`${name}\` is stored${within(environment)}`, { hint });
  }
  if (key !== undefined && !keys.includes(key)) {
    throw new Failure(`the secret \`${name}\` has no key \`${key}\`${within(environment)}`, suggest(key, keys));
  }
  for (const each of key === undefined ? keys : [key]) {
    deleteStoredSecret(environment, name, each);
    tell(`deleted ${printableLine(`${name}.${each}`)}${within(environment)}`);
  }
}

const within = (environment: string): string =>
  environment === DEFAULT_ENVIRONMENT ? "" : ` in the environment \`${printableLine(environment)}\``;
