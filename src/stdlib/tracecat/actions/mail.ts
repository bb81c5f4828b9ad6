import { type ArgumentsOf, effectAction } from "../../../model/action.ts";
import type { EffectContext } from "../../../model/effects.ts";
import type { MailMessage, MailServer } from "../../../model/host/mail.ts";
import { commandToSet } from "../../../model/host/secrets.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { type Dict, dictEntries, dictOf } from "../../../value/dict.ts";
import { jsonKey, writeJson } from "../../../value/json-write.ts";
import { toDouble } from "../../../value/number.ts";
import { isList } from "../../../value/value.ts";
import { willFailIn } from "./argument-tests.ts";

const NEEDS_HTML_VIEWER = "This message is in HTML. An HTML viewer is needed to read it.";
const ADDRESS = /^[\w.+-]+@[a-z\d-]+(?:\.[a-z\d-]+)+$/i;

type Addresses = string | readonly string[];

const listOf = (addresses: Addresses | null): readonly string[] =>
  typeof addresses === "string" ? [addresses] : (addresses ?? []);

function checkAddresses(addresses: Addresses): void {
  const bad = listOf(addresses).find((address) => !ADDRESS.test(address));
  if (bad === undefined) return;
  throw new Failure(`${writeJson(bad)} is not a bare e-mail address`, {
    hint: "write one like `name@example.com`; a display name goes in `sender_prefix`",
  });
}

function checkOneLine(what: string, text: string): void {
  if (/[\r\n\0]/.test(text)) throw new Failure(`${what} holds a line end or NUL`);
}

const checkSubject = (text: string): void => checkOneLine("`subject`", text);
const checkPrefix = (text: string): void => checkOneLine("`sender_prefix`", text);

function headersOf(headers: Dict): [string, string][] {
  return dictEntries(headers).map(([key, value]) => {
    const name = jsonKey(key);
    checkOneLine(`the header ${writeJson(name)}`, name + String(value));
    if (!/^[!-9;-~]+$/.test(name)) throw new Failure(`${writeJson(name)} is not a header's name`);
    return [name, String(value)];
  });
}

const SOME_ADDRESSES = { type: t.union(t.str, t.list(t.str)), default: null, lint: willFailIn(checkAddresses) };

const PARAMS = {
  sender: { type: t.str, lint: willFailIn(checkAddresses), help: "A bare address." },
  recipients: { type: t.list(t.str), lint: willFailIn(checkAddresses), help: "Bare addresses." },
  subject: { type: t.str, lint: willFailIn(checkSubject), help: "One line." },
  body: { type: t.str, help: "The message." },
  content_type: { type: t.enum("text/plain", "text/html"), default: "text/plain", help: "HTML is sanitised." },
  allowed_attributes: {
    type: t.dict(t.list(t.str)),
    default: null,
    help: "By tag, or `*`: the attributes that sanitising keeps.",
  },
  cc: { ...SOME_ADDRESSES, help: "Who gets a copy." },
  bcc: { ...SOME_ADDRESSES, help: "Who gets a copy, and is named in no header." },
  reply_to: { ...SOME_ADDRESSES, help: "Where replies go." },
  headers: { type: t.dict(t.str), default: null, lint: willFailIn(headersOf), help: "Added to the message." },
  sender_prefix: {
    type: t.str,
    default: null,
    lint: willFailIn(checkPrefix),
    help: "The display name in `From`.",
  },
  timeout: { type: t.num, default: 10, min: 0, help: "Seconds for connecting, and for each silence after." },
  enable_ssl: { type: t.bool, default: false, help: "Uses TLS from the start." },
  enable_starttls: { type: t.bool, default: false, help: "Upgrades to TLS, and fails if the server cannot." },
  enable_auth: { type: t.bool, default: false, help: "Logs in with `SMTP_USER` and `SMTP_PASS`." },
  ignore_cert_errors: { type: t.bool, default: false, help: "Turns certificate checks off." },
} as const;

type MailArguments = ArgumentsOf<typeof PARAMS>;

function serverOf(args: MailArguments, { secret, environment }: EffectContext): MailServer {
  const read = (key: string): string => {
    const value = secret("smtp", key);
    if (value) return value;
    const hint = `run \`${commandToSet(environment, "smtp", key)}\``;
    throw new Failure(`the secret \`smtp.${key}\` is ${value === undefined ? "not set" : "empty"}`, { hint });
  };
  const port = Number(read("SMTP_PORT"));
  if (!Number.isInteger(port) || port < 1 || port > 65_535) {
    throw new Failure("the secret `smtp.SMTP_PORT` must be a number from 1 to 65535");
  }
  return {
    host: read("SMTP_HOST").trim(),
    port,
    security: args.enable_ssl ? "tls" : args.enable_starttls ? "starttls" : "none",
    verifyTls: !args.ignore_cert_errors,
    login: args.enable_auth ? { user: read("SMTP_USER"), password: read("SMTP_PASS") } : undefined,
    timeout: toDouble(args.timeout) * 1000,
  };
}

async function htmlOf({ body, allowed_attributes }: MailArguments): Promise<string> {
  const { sanitise } = await import("../../mail/sanitise.ts");
  const allowed = dictEntries(allowed_attributes ?? {}).map(
    ([tag, names]) => [jsonKey(tag), isList(names) ? names.map(String) : []] as const,
  );
  return sanitise(body, new Map(allowed));
}

async function mailOf(args: MailArguments): Promise<MailMessage> {
  const [to, cc, bcc] = [args.recipients, listOf(args.cc), listOf(args.bcc)];
  if (to.length + cc.length + bcc.length === 0) throw new Failure("the message has no recipient");
  checkAddresses([args.sender, ...to, ...cc, ...bcc, ...listOf(args.reply_to)]);
  checkSubject(args.subject);
  checkPrefix(args.sender_prefix ?? "");
  const isHtml = args.content_type === "text/html";
  return {
    from: { name: args.sender_prefix ?? "", address: args.sender },
    to,
    cc,
    bcc,
    replyTo: listOf(args.reply_to),
    subject: args.subject,
    headers: headersOf(args.headers ?? {}),
    text: isHtml ? NEEDS_HTML_VIEWER : args.body,
    html: isHtml ? await htmlOf(args) : undefined,
  };
}

const sendEmail = effectAction({
  name: "core.send_email_smtp",
  help: "Sends an e-mail, and gives `[code, message]` for each recipient that was refused.",
  effect: "network",
  params: PARAMS,
  secrets: [{ name: "smtp", keys: ["SMTP_HOST", "SMTP_PORT"], optionalKeys: ["SMTP_USER", "SMTP_PASS"] }],
  returns: t.dict(),
  headline: ["recipients", "subject"],
  async perform(args, context) {
    const refusals = await context.host.mail.send(serverOf(args, context), await mailOf(args), context.signal);
    return dictOf(refusals.map(({ recipient, code, message }) => [recipient, [code, message]]));
  },
});

export const MAIL_ACTIONS = [sendEmail];
