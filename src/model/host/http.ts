/** Both are PEM text. */
export interface ClientCertificate {
  readonly certificate: string;
  readonly key: string;
}

export interface HttpRequest {
  readonly method: string;
  /** A user and password in it are sent as Basic authentication, unless `headers` has its own. */
  readonly url: URL;
  /** The URL as it was written, for messages: parsing may respell a secret in it, which then escapes masking. */
  readonly shownUrl: string;
  /** Names are in lower case. */
  readonly headers: ReadonlyMap<string, string>;
  readonly body: Buffer | undefined;
  /** Milliseconds for connecting, and for each silence after. */
  readonly timeout: number;
  readonly verifyTls: boolean;
  /** PEM text that replaces the usual trusted roots. */
  readonly trustedRoots?: string | undefined;
  readonly clientCertificate?: ClientCertificate | undefined;
  readonly signal: AbortSignal;
}

export interface HttpResponse {
  readonly status: number;
  /** Names are in lower case, and repeats are joined. */
  readonly headers: ReadonlyMap<string, string>;
  /** With any content encoding undone. */
  readonly body: Buffer;
}

export interface Http {
  /** One exchange: it follows no redirect and never retries. */
  send(request: HttpRequest): Promise<HttpResponse>;
}
