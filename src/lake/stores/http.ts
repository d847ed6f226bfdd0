import { createReadStream } from "node:fs";
import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { pipeline } from "node:stream/promises";
import { SECOND } from "../../base/time.js";

/** Bytes, or a local file. Either can be sent again. */
export type Body = Uint8Array | { localPath: string; size: number };

export interface HttpRequest {
  method: string;
  url: URL;
  headers?: Record<string, string>;
  body?: Body | undefined;
}

const SILENCE_LIMIT_MS = 30 * SECOND;

/**
 * Not `fetch`: the limit here is on silence, so a big file may take as long as it needs while a server that hangs is
 * soon given up. The caller must read or resume the reply.
 */
export function send({ method, url, headers, body }: HttpRequest): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const size = body instanceof Uint8Array ? body.length : (body?.size ?? 0);
    const request = (url.protocol === "https:" ? httpsRequest : httpRequest)(url, {
      method,
      headers: method === "PUT" ? { ...headers, "content-length": size } : headers,
      timeout: SILENCE_LIMIT_MS,
    });
    request.on("response", resolve).on("error", reject);
    request.on("timeout", () => request.destroy(new Error(`no answer for ${SILENCE_LIMIT_MS / SECOND} s`)));
    if (body === undefined || body instanceof Uint8Array) request.end(body);
    else pipeline(createReadStream(body.localPath), request).catch(reject);
  });
}

export async function readAll(reply: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of reply) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Percent-encodes all but the characters that no server reads a meaning into. */
export function encodePart(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

export function urlOf(base: string, path: string, query: Record<string, string | undefined> = {}): URL {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${encodePart(value)}`],
  );
  return new URL(`${base}${path.split("/").map(encodePart).join("/")}${pairs.length > 0 ? "?" : ""}${pairs.join("&")}`);
}

/** The folder that a store's address names, without slashes at its ends. */
export function rootOf(address: URL): string {
  return decodeURIComponent(address.pathname).split("/").filter(Boolean).join("/");
}

export function joinPath(...parts: string[]): string {
  return parts
    .flatMap((part) => part.split("/"))
    .filter(Boolean)
    .join("/");
}
