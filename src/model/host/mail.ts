export interface MailServer {
  readonly host: string;
  readonly port: number;
  /** TLS from the start, an upgrade to it, or none. */
  readonly security: "tls" | "starttls" | "none";
  readonly verifyTls: boolean;
  readonly login: { readonly user: string; readonly password: string } | undefined;
  /** Milliseconds for connecting, and for each silence after. */
  readonly timeout: number;
}

/** Addresses are bare, and no header holds a line end. */
export interface MailMessage {
  readonly from: { readonly name: string; readonly address: string };
  readonly to: readonly string[];
  readonly cc: readonly string[];
  /** In the envelope only. */
  readonly bcc: readonly string[];
  readonly replyTo: readonly string[];
  readonly subject: string;
  readonly headers: readonly (readonly [name: string, value: string])[];
  readonly text: string;
  /** With it, `text` is the first of two alternatives. */
  readonly html: string | undefined;
}

export interface Refusal {
  readonly recipient: string;
  readonly code: number;
  readonly message: string;
}

export interface Mail {
  /** Gives the recipients that were refused, and fails if that is all of them. */
  send(server: MailServer, message: MailMessage, signal: AbortSignal): Promise<readonly Refusal[]>;
}
