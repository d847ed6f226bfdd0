import { codeOf, messageOf, UserError } from "../../base/errors.js";
import { isSecretName } from "../../base/secrets.js";
import { SECOND } from "../../base/time.js";
import { basicLoginOf } from "../../config/config.js";
import type { SourceConfig } from "../../config/feeds.js";

const MAX_REDIRECTS = 5;

export interface FeedRequest {
  url: URL;
  method: "GET" | "POST";
  /** The user's own. They go only to the origin of the configured URL. */
  headers: Record<string, string>;
  body?: string | undefined;
}

export interface FeedReply {
  status: number;
  headers: Headers;
  body: Uint8Array;
  /** After redirects. */
  url: URL;
}

export interface FetchOptions {
  /** `If-None-Match` and the like. */
  validators: Record<string, string>;
  secrets: readonly string[];
  maxBytes: number;
  signal: AbortSignal;
}

export function requestOf(source: SourceConfig): FeedRequest {
  const url = new URL(source.url!);
  const headers = { ...source.headers };
  for (const [name, value] of Object.entries(source.query)) url.searchParams.set(name, value);
  if (url.username || url.password) {
    headers.authorization = `Basic ${basicLoginOf(url)}`;
    [url.username, url.password] = ["", ""];
  }
  return { url, headers, method: source.method ?? (source.body === undefined ? "GET" : "POST"), body: source.body };
}

/** A GET of a link that a reply gave. Credentials go along within the origin, and are taken out beyond it. */
export function linkedRequest(from: FeedRequest, link: URL, secrets: readonly string[]): FeedRequest {
  if (link.protocol !== "http:" && link.protocol !== "https:") {
    throw new UserError("BAD_INPUT", `It points to a ${link.protocol} address. Only HTTP and HTTPS are followed.`);
  }
  const url = new URL(link);
  [url.username, url.password] = ["", ""];
  if (url.origin === from.url.origin) {
    for (const [name, value] of from.url.searchParams) {
      if (!url.searchParams.has(name) && (isSecretName(name) || secrets.includes(value)))
        url.searchParams.set(name, value);
    }
    return { url, method: "GET", headers: from.headers };
  }
  for (const [name, value] of [...url.searchParams]) {
    if (secrets.some((secret) => value.includes(secret))) url.searchParams.delete(name);
  }
  if (secrets.some((secret) => url.href.includes(secret))) {
    throw new UserError(
      "BAD_INPUT",
      `It points to ${url.host} with this feed's key in the address, so it was not followed.`,
    );
  }
  return { url, method: "GET", headers: {} };
}

async function readBody(response: Response, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  // The stream is already decompressed, so this also bounds a small reply that expands without end.
  for await (const chunk of response.body ?? []) {
    length += chunk.length;
    if (length > maxBytes) {
      throw new UserError(
        "LIMIT_EXCEEDED",
        `The reply is larger than ${maxBytes / 2 ** 20} MB. Raise \`limits.payloadMb\`.`,
      );
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, length);
}

export async function fetchReply(first: FeedRequest, options: FetchOptions): Promise<FeedReply> {
  let request = first;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const headers = new Headers({ "user-agent": "Movelake", ...options.validators });
    if (request.body !== undefined && /^\s*[{[]/.test(request.body)) headers.set("content-type", "application/json");
    for (const [name, value] of Object.entries(request.headers)) headers.set(name, value);
    const { url, method, body } = request;
    const response = await fetch(url, {
      method,
      headers,
      body: body ?? null,
      redirect: "manual",
      signal: options.signal,
    });
    const location = [301, 302, 303, 307, 308].includes(response.status) && response.headers.get("location");
    if (!location) {
      return {
        status: response.status,
        headers: response.headers,
        body: await readBody(response, options.maxBytes),
        url,
      };
    }
    await response.body?.cancel();
    const next = linkedRequest(request, new URL(location, url), options.secrets);
    request = response.status >= 307 && next.url.origin === url.origin ? { ...next, method, body } : next;
  }
  throw new UserError("BAD_INPUT", `It redirects more than ${MAX_REDIRECTS} times.`);
}

/** `fetch` says only "fetch failed", and keeps the reason in the cause. */
export function describeFailure(error: unknown): string {
  const cause = error instanceof Error && error.cause ? error.cause : error;
  return messageOf(cause) || (codeOf(cause) ?? "The connection failed.");
}

/** The wait that a `Retry-After` header asks for, in seconds or as a date. */
export function retryAfterMs(headers: Headers, now: number): number | undefined {
  const value = headers.get("retry-after")?.trim();
  if (!value) return undefined;
  const ms = /^\d+(\.\d+)?$/.test(value) ? Number(value) * SECOND : Date.parse(value) - now;
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}
