import net from "node:net";
import { text } from "node:stream/consumers";
import { SMTPServer, type SMTPServerOptions } from "smtp-server";
import { describe, expect, test } from "vitest";
import { sanitise } from "../../src/stdlib/mail/sanitise.ts";
import { selfSigned } from "../support/certificates.ts";
import { hasRig } from "../support/rigs.ts";
import { Sandbox } from "../support/sandbox.ts";
import { listen, runAction } from "./support.ts";

const MESSAGE = { sender: "bot@example.com", recipients: ["ann@example.com"], subject: "Hi", body: "Hello" };

const secretsFor = (port: number) => ({
  WFLOW_SECRET_SMTP__SMTP_HOST: "127.0.0.1",
  WFLOW_SECRET_SMTP__SMTP_PORT: String(port),
});

/** It refuses addresses that begin with `no`, and knows one password. */
async function startSmtp(options: SMTPServerOptions = {}) {
  const mails: { to: string[]; secure: boolean; user: unknown; data: string }[] = [];
  const smtp = new SMTPServer({
    ...selfSigned("mail"),
    authOptional: true,
    disableReverseLookup: true,
    onAuth: ({ username, password }, _, done) =>
      password === "plum-jam" ? done(null, { user: username }) : done(new Error(`${password} is wrong`)),
    onRcptTo: ({ address }, _, done) =>
      done(address.startsWith("no") ? Object.assign(new Error("No such user"), { responseCode: 550 }) : undefined),
    async onData(stream, { envelope, secure, user }, done) {
      mails.push({ to: envelope.rcptTo.map(({ address }) => address), secure, user, data: await text(stream) });
      done();
    },
    ...options,
  }).on("error", () => {});
  const secrets = secretsFor(await listen(smtp.server));
  const send = (args: object, env = {}) =>
    runAction("core.send_email_smtp", { ...MESSAGE, ...args }, { ...secrets, ...env });
  return { mails, send };
}

test("sends a message, with no TLS or log-in unasked", async () => {
  const { mails, send } = await startSmtp();
  const { result } = await send({
    cc: "cc@example.com",
    bcc: ["hidden@example.com"],
    reply_to: "desk@example.com",
    sender_prefix: "Alerts, Inc",
    headers: { "X-Case": "7" },
    body: "one\n.\ntwo",
  });
  expect(result).toEqual({});
  expect(mails).toMatchObject([{ to: ["ann@example.com", "cc@example.com", "hidden@example.com"], secure: false }]);
  const [{ data, user }] = mails;
  expect(data.split("\r\n")).toEqual(
    expect.arrayContaining([
      'From: "Alerts, Inc" <bot@example.com>',
      "Cc: cc@example.com",
      "Reply-To: desk@example.com",
      "X-Case: 7",
    ]),
  );
  expect(data).toContain("\r\n\r\none\r\n.\r\ntwo");
  expect(data).not.toContain("hidden");
  expect(user).toBeFalsy();
});

test("HTML goes sanitised, after a plain part", async () => {
  const { mails, send } = await startSmtp();
  await send({ content_type: "text/html", body: "<b>Hi</b><script>x()</script>" });
  expect(mails[0].data).toMatch(/multipart\/alternative.*text\/plain.*HTML viewer.*text\/html.*<b>Hi<\/b>\r\n/s);
});

test.each([
  ['<p onclick="x()" style="a:b" title="t">a</p><style>p{}</style>', {}, '<p title="t">a</p>'],
  [
    '<a href=" JaVa&#x09;script:x()">a</a><a href="https://a.example">b</a>',
    {},
    '<a>a</a><a href="https://a.example">b</a>',
  ],
  [
    '<a href="/" class="c">a</a><p style="a:b">b</p>',
    { a: ["class"], "*": ["style"] },
    '<a class="c">a</a><p style="a:b">b</p>',
  ],
  ['<p onclick="x()" id="i">a</p>', { p: ["*"] }, '<p id="i">a</p>'],
])("sanitises %s", (html, allowed, expected) => {
  expect(sanitise(html, new Map(Object.entries(allowed)))).toBe(expected);
});

test("gives the refused recipients, and fails when that is all of them", async () => {
  const { send } = await startSmtp();
  expect((await send({ cc: "no@example.com" })).result).toEqual({ "no@example.com": [550, "No such user"] });
  expect((await send({ recipients: ["no@example.com"] })).stderr).toContain("every recipient was refused: no@");
});

test.each([
  [{ sender: "Bot <bot@example.com>" }, "not a bare e-mail address"],
  [{ bcc: "ann@localhost" }, "not a bare e-mail address"],
  [{ subject: "a\nBcc: x@example.com" }, "`subject` holds a line end"],
  [{ headers: { "X-A": "a\rb" } }, '"X-A" holds a line end'],
  [{ recipients: [] }, "no recipient"],
  [{ enable_auth: true }, "`smtp.SMTP_USER` is not set"],
])("refuses %j before connecting", async (args, message) => {
  let connections = 0;
  const { send } = await startSmtp({ onConnect: (_, done) => [connections++, done()] });
  expect(await send(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(connections).toBe(0);
});

test.each<[(socket: net.Socket) => unknown, string]>([
  [() => {}, "timed out"],
  [(socket) => socket.end("554 Go away\r\n"), "554 Go away"],
  [(socket) => socket.end("220 Hello\r\n"), "closed"],
])("a bad server is named (%#)", async (greet, message) => {
  const secrets = secretsFor(await listen(net.createServer(greet)));
  const timeout = message === "timed out" ? 0.2 : 30;
  expect((await runAction("core.send_email_smtp", { ...MESSAGE, timeout }, secrets)).stderr).toContain(message);
});

describe.skipIf(!hasRig({ openssl: "openssl" }))("with TLS", () => {
  const identity = selfSigned("mail");
  const login = (password: string) => ({
    WFLOW_SECRET_SMTP__SMTP_USER: "robot",
    WFLOW_SECRET_SMTP__SMTP_PASS: password,
  });

  test.each(["enable_ssl", "enable_starttls"])("%s verifies the server, and can log in", async (flag) => {
    const { mails, send } = await startSmtp({ ...identity, secure: flag === "enable_ssl" });
    const roots = new Sandbox({ "ca.pem": identity.cert }).path("ca.pem");
    expect((await send({ [flag]: true })).stderr).toContain("certificate is not trusted");
    await send({ [flag]: true, ignore_cert_errors: true });
    await send({ [flag]: true, enable_auth: true }, { ...login("plum-jam"), NODE_EXTRA_CA_CERTS: roots });
    expect(mails).toMatchObject([{ secure: true }, { secure: true, user: "robot" }]);
  });

  test("a refused password is not shown", async () => {
    const { send } = await startSmtp(identity);
    const { stderr } = await send(
      { enable_starttls: true, ignore_cert_errors: true, enable_auth: true },
      login("pear"),
    );
    expect(stderr).toContain("535 *** is wrong");
  });

  test("nothing goes in the clear when the server lacks STARTTLS", async () => {
    const { mails, send } = await startSmtp({ disabledCommands: ["STARTTLS"] });
    expect((await send({ enable_starttls: true })).stderr).toContain("STARTTLS");
    expect(mails).toEqual([]);
  });
});
