import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { Readable } from "node:stream";
import { AwsV4Signer } from "aws4fetch";
import { SaxesParser } from "saxes";
import { UserError } from "../../base/errors.js";
import { type Body, joinPath, readAll, rootOf, send, urlOf } from "./http.js";
import type { Remote } from "./remote-store.js";
import type { StoredObject } from "./store.js";

export interface S3Settings {
  /** Absent: Amazon's, for the region. */
  endpoint?: string | undefined;
  region: string;
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string | undefined;
}

interface Call {
  query?: Record<string, string | undefined>;
  headers?: Record<string, string>;
  body?: Body;
}

const PASSING_STATUSES = [408, 409, 429];

/** The texts of an XML document's elements, by element name and in order. */
function textsOf(xml: string): Map<string, string[]> {
  const texts = new Map<string, string[]>();
  let text = "";
  const parser = new SaxesParser();
  parser.on("opentag", () => {
    text = "";
  });
  parser.on("text", (more) => {
    text += more;
  });
  parser.on("closetag", ({ name }) => {
    if (!texts.has(name)) texts.set(name, []);
    texts.get(name)!.push(text);
  });
  parser.write(xml).close();
  return texts;
}

/** A lake at `s3://bucket/folder`. */
export class S3 implements Remote {
  readonly location: string;
  private readonly bucketUrl: string;
  private readonly root: string;
  private readonly signingKeys = new Map<string, ArrayBuffer>();
  private honoursConditions = false;

  constructor(
    address: URL,
    private readonly settings: S3Settings,
  ) {
    const bucket = address.hostname;
    const amazon = `s3.${settings.region}.amazonaws.com`;
    // Amazon's certificate doesn't cover a bucket with dots in its name as a host of its own.
    const endpoint = settings.endpoint ?? (bucket.includes(".") ? `https://${amazon}` : undefined);
    this.bucketUrl = endpoint ? `${endpoint.replace(/\/+$/, "")}/${bucket}/` : `https://${bucket}.${amazon}/`;
    this.root = rootOf(address);
    this.location = `s3://${joinPath(bucket, this.root)}`;
  }

  async read(path: string): Promise<Readable | undefined> {
    const reply = await this.call("GET", joinPath(this.root, path));
    if (reply.statusCode === 200) return reply;
    await this.finish(reply, "NoSuchKey");
    return undefined;
  }

  async write(path: string, body: Body, ifAbsent: boolean): Promise<boolean> {
    if (ifAbsent && !this.honoursConditions) await this.checkConditions();
    return this.upload(path, body, ifAbsent);
  }

  async list(folder: string): Promise<StoredObject[]> {
    const prefix = joinPath(this.root, folder);
    const objects: StoredObject[] = [];
    let token: string | undefined;
    do {
      const query = { "list-type": "2", prefix: prefix && `${prefix}/`, "continuation-token": token };
      const page = textsOf(await this.finish(await this.call("GET", "", { query })));
      for (const [index, key] of (page.get("Key") ?? []).entries()) {
        // Consoles and Hadoop mark folders with empty objects.
        if (key.endsWith("/")) continue;
        objects.push({
          path: this.root === "" ? key : key.slice(this.root.length + 1),
          size: Number(page.get("Size")?.[index]),
          modifiedAt: Date.parse(page.get("LastModified")?.[index] ?? ""),
        });
      }
      token = page.get("NextContinuationToken")?.[0];
    } while (token);
    return objects;
  }

  async delete(path: string): Promise<void> {
    await this.finish(await this.call("DELETE", joinPath(this.root, path)), "NoSuchKey");
  }

  private async upload(path: string, body: Body, ifAbsent: boolean): Promise<boolean> {
    const headers: Record<string, string> = { "content-type": "application/octet-stream" };
    if (ifAbsent) headers["if-none-match"] = "*";
    const reply = await this.call("PUT", joinPath(this.root, path), { headers, body });
    await this.finish(reply, "PreconditionFailed");
    return reply.statusCode !== 412;
  }

  /** Some S3 look-alikes ignore the condition. Two writers would then overwrite each other's commits unnoticed. */
  private async checkConditions(): Promise<void> {
    const probe = `.probe-${randomUUID()}`;
    await this.upload(probe, new Uint8Array(1), true);
    const isOverwritten = await this.upload(probe, new Uint8Array(1), true);
    await this.delete(probe);
    if (isOverwritten) {
      throw new UserError(
        "BAD_CONFIG",
        `The server of ${this.location} ignores conditional puts (If-None-Match), without which commits can be lost. Use one that supports them.`,
      );
    }
    this.honoursConditions = true;
  }

  private async call(method: string, key: string, { query, headers, body }: Call = {}): Promise<IncomingMessage> {
    const { region, accessKeyId, secretAccessKey, sessionToken } = this.settings;
    const url = urlOf(this.bucketUrl, key, query);
    const credentials = { region, accessKeyId, secretAccessKey, sessionToken, cache: this.signingKeys };
    const signed = await new AwsV4Signer({ ...credentials, service: "s3", method, url: url.href, headers }).sign();
    return send({ method, url, headers: Object.fromEntries(signed.headers), body });
  }

  /** The text of a reply that is a success or the error that was expected. */
  private async finish(reply: IncomingMessage, expectedCode?: string): Promise<string> {
    const text = (await readAll(reply)).toString();
    const status = reply.statusCode ?? 0;
    if (status < 300) return text;
    const [code, message] = ["Code", "Message"].map((name) => new RegExp(`<${name}>([^<]*)<`).exec(text)?.[1]);
    if (code !== undefined && code === expectedCode) return text;
    const reason = [`HTTP ${status}`, code, message].filter(Boolean).join(", ");
    const passes = (status >= 500 && status !== 501) || PASSING_STATUSES.includes(status) || code === "RequestTimeout";
    if (passes) throw new Error(reason);
    const fix = code === "NoSuchBucket" ? "Create the bucket." : "Check the endpoint, region and keys under `s3`.";
    throw new UserError("LAKE_ERROR", `S3 refused a request for ${this.location} (${reason}). ${fix}`);
  }
}
