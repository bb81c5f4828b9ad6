export interface HttpRequest {
  readonly method: string;
  readonly url: URL;
  /** Names are in lower case. */
  readonly headers: ReadonlyMap<string, string>;
  readonly body: Buffer | undefined;
  /** Milliseconds for connecting, and for each silence after. */
  readonly timeout: number;
  readonly verifyTls: boolean;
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
