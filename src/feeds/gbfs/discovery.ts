import { SECOND } from "../../base/time.js";
import { payloadText, readJson } from "../json.js";
import { listOf, objectOf, textOf, webLinkOf } from "../json-values.js";

export interface DiscoveredFile {
  name: string;
  url: string;
}

const MAX_DISCOVERY_BYTES = 256 * 1024;
const EDGE_BYTES = 512;

/** Before 3.0, `data` has a list for each language. */
function listedFiles(data: unknown, language: string | undefined): unknown {
  if (Array.isArray(objectOf(data).feeds)) return objectOf(data).feeds;
  const lists = Object.entries(objectOf(data))
    .map(([tag, value]) => ({ tag: tag.toLowerCase(), feeds: objectOf(value).feeds }))
    .filter(({ feeds }) => Array.isArray(feeds));
  const wanted = (language ?? "en").toLowerCase();
  const primary = (tag: string): string | undefined => tag.split("-")[0];
  const chosen = lists.find(({ tag }) => tag === wanted) ?? lists.find(({ tag }) => primary(tag) === primary(wanted));
  return (chosen ?? lists[0])?.feeds;
}

/** The files that a `gbfs.json` lists, in `language`, else English, else its first. Undefined for any other body. */
export function parseDiscovery(bytes: Uint8Array, baseUrl: string, language?: string): DiscoveredFile[] | undefined {
  if (bytes.length > MAX_DISCOVERY_BYTES) return undefined;
  let listed: unknown;
  try {
    listed = listedFiles(objectOf(readJson(bytes)).data, language);
  } catch {
    return undefined;
  }
  if (listed === undefined) return undefined;
  const files = new Map<string, DiscoveredFile>();
  for (const file of listOf(listed).map(objectOf)) {
    const name = textOf(file.name)?.replace(/\.json$/, "");
    const url = webLinkOf(file.url, baseUrl);
    if (name && url && !files.has(name)) files.set(name, { name, url });
  }
  return [...files.values()];
}

/** For how many milliseconds a GBFS file says that it stays fresh. `ttl` is beside `data`, so near an end of the body. */
export function ttlOf(bytes: Uint8Array): number | undefined {
  for (const edge of [bytes.subarray(0, EDGE_BYTES), bytes.subarray(-EDGE_BYTES)]) {
    const seconds = /"ttl"\s*:\s*"?(\d{1,9}(?:\.\d+)?)["\s,}]/.exec(payloadText(edge))?.[1];
    if (seconds !== undefined) return Math.round(Number(seconds) * SECOND);
  }
  return undefined;
}
