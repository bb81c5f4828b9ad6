import MailComposer from "nodemailer/lib/mail-composer";
import SmtpConnection from "nodemailer/lib/smtp-connection";
import type { MailMessage, MailServer, Refusal } from "../../model/host/mail.ts";
import { codeOf, Failure } from "../../source/errors.ts";
import { networkCause, socketTimeout } from "../network-faults.ts";

/** What nodemailer adds to its errors. */
interface SmtpError extends Error {
  readonly originalCode?: string | undefined;
  readonly recipient?: string | undefined;
  readonly response?: string | undefined;
  readonly responseCode?: number | undefined;
  readonly rejectedErrors?: readonly SmtpError[] | undefined;
}

export async function sendMail(server: MailServer, message: MailMessage, signal: AbortSignal): Promise<Refusal[]> {
  const bytes = await compose(message);
  const envelope = { from: message.from.address, to: [...new Set([...message.to, ...message.cc, ...message.bcc])] };
  signal.throwIfAborted();
  const connection = connectionTo(server);
  const broken = Promise.withResolvers<never>();
  const abort = (): void => broken.reject(signal.reason);
  connection.on("error", broken.reject).on("end", () => broken.reject(new Error("the server closed the connection")));
  signal.addEventListener("abort", abort);

  /** A fault comes to the callback or as an event, by where in the talk it happens. */
  const step = <T>(start: (done: (error?: unknown, result?: T) => void) => void): Promise<T | undefined> =>
    Promise.race([
      new Promise<T | undefined>((resolve, reject) =>
        start((error, result) => (error ? reject(error) : resolve(result))),
      ),
      broken.promise,
    ]);

  try {
    const { login } = server;
    await step((done) => connection.connect(done));
    if (login) await step((done) => connection.login({ user: login.user, pass: login.password }, done));
    const sent = await step<Pick<SmtpError, "rejectedErrors">>((done) => connection.send(envelope, bytes, done));
    connection.quit();
    return (sent?.rejectedErrors ?? []).map(refusalOf);
  } catch (error) {
    signal.throwIfAborted();
    throw new Failure(`cannot send mail through ${server.host}:${server.port}: ${causeOf(error as SmtpError, server)}`);
  } finally {
    signal.removeEventListener("abort", abort);
    connection.close();
  }
}

function connectionTo(server: MailServer): InstanceType<typeof SmtpConnection> {
  const timeout = socketTimeout(server.timeout);
  return new SmtpConnection({
    host: server.host,
    port: server.port,
    secure: server.security === "tls",
    requireTLS: server.security === "starttls",
    ignoreTLS: server.security === "none",
    tls: { rejectUnauthorized: server.verifyTls },
    // Else `localhost` has no address on a machine that is offline.
    allowInternalNetworkInterfaces: true,
    connectionTimeout: timeout,
    greetingTimeout: timeout,
    socketTimeout: timeout,
  });
}

function compose({ from, to, cc, replyTo, subject, headers, text, html }: MailMessage): Promise<Buffer> {
  return new MailComposer({
    from,
    to: [...to],
    cc: [...cc],
    replyTo: [...replyTo],
    subject,
    headers: headers.map(([key, value]) => ({ key, value })),
    text,
    html,
    newline: "windows",
    disableFileAccess: true,
    disableUrlAccess: true,
  })
    .compile()
    .build();
}

const refusalOf = ({ recipient = "", responseCode = 0, response = "" }: SmtpError): Refusal => ({
  recipient,
  code: responseCode,
  message: response.replaceAll(/^\d{3}[ -]?/gm, ""),
});

function causeOf(error: SmtpError, { timeout }: MailServer): string {
  if (error.response === undefined) return networkCause(error, timeout, error.originalCode ?? codeOf(error));
  const refusals = error.rejectedErrors?.map(refusalOf) ?? [];
  if (refusals.length === 0) return error.message;
  const each = refusals.map(({ recipient, code, message }) => `${recipient} (${code} ${message})`);
  return `every recipient was refused: ${each.join(", ")}`;
}
