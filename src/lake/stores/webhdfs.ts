import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { posix } from "node:path";
import type { Readable } from "node:stream";
import pLimit from "p-limit";
import { UserError } from "../../base/errors.js";
import { DAY } from "../../base/time.js";
import { type Body, joinPath, readAll, rootOf, send, urlOf } from "./http.js";
import type { Remote } from "./remote-store.js";
import type { StoredObject } from "./store.js";

export interface HdfsSettings {
  /** For a cluster without Kerberos. */
  user?: string | undefined;
  /** For a cluster with Kerberos. */
  delegationToken?: string | undefined;
}

interface FileStatus {
  pathSuffix: string;
  type: "FILE" | "DIRECTORY" | "SYMLINK";
  length: number;
  modificationTime: number;
}

interface Answer {
  RemoteException?: { exception: string; message?: string };
  FileStatuses?: { FileStatus: FileStatus[] };
}

/** A file can be seen in HDFS while it is written. So it is written here, and then renamed into place. */
const UPLOADS = ".uploads";
const DEFAULT_PORTS: Record<string, number> = { "webhdfs:": 9870, "swebhdfs:": 9871 };
const MISSING = "FileNotFoundException";
const EXISTS = "FileAlreadyExistsException";
const FINAL = /AccessControl|Security|Authoriz|InvalidToken|InvalidPath|IllegalArgument|Quota|ParentNotDirectory/;

function parseAnswer(text: string): Answer | undefined {
  try {
    return text === "" ? {} : (JSON.parse(text) as Answer);
  } catch {
    return undefined;
  }
}

/** A lake at `webhdfs://namenode:9870/folder`, or `swebhdfs://` for TLS. */
export class WebHdfs implements Remote {
  readonly location: string;
  private readonly apiUrl: string;
  private readonly root: string;
  private readonly listing = pLimit(8);
  private sweptAt = 0;

  constructor(
    address: URL,
    private readonly settings: HdfsSettings,
  ) {
    const host = `${address.hostname}:${address.port || DEFAULT_PORTS[address.protocol]}`;
    this.apiUrl = `${address.protocol === "swebhdfs:" ? "https" : "http"}://${host}/webhdfs/v1/`;
    this.root = rootOf(address);
    this.location = `${address.protocol}//${joinPath(host, this.root)}`;
  }

  async read(path: string): Promise<Readable | undefined> {
    let reply = await this.call("GET", path, { op: "OPEN" });
    if (reply.statusCode === 307) reply = await this.follow("GET", reply);
    if (reply.statusCode === 200) return reply;
    await this.finish(reply, MISSING);
    return undefined;
  }

  async write(path: string, body: Body, ifAbsent: boolean): Promise<boolean> {
    if (Date.now() - this.sweptAt > DAY) await this.sweepUploads();
    const upload = `${UPLOADS}/${randomUUID()}`;
    const redirect = await this.call("PUT", upload, { op: "CREATE" });
    await this.finish(redirect.statusCode === 307 ? await this.follow("PUT", redirect, body) : redirect);
    if (redirect.statusCode !== 307) throw new Error("the name node named no data node to write to");

    // With `renameoptions` the rename is atomic, and says why it failed.
    const destination = `/${joinPath(this.root, path)}`;
    const rename = { op: "RENAME", destination, renameoptions: ifAbsent ? "NONE" : "OVERWRITE" };
    let answer = await this.finish(await this.call("PUT", upload, rename), EXISTS, MISSING);
    if (answer.RemoteException?.exception === MISSING) {
      await this.finish(await this.call("PUT", posix.dirname(`/${path}`), { op: "MKDIRS" }));
      answer = await this.finish(await this.call("PUT", upload, rename), EXISTS);
    }
    if (!answer.RemoteException) return true;
    await this.delete(upload);
    return false;
  }

  async list(folder: string): Promise<StoredObject[]> {
    const { FileStatuses } = await this.listing(async () =>
      this.finish(await this.call("GET", folder, { op: "LISTSTATUS" }), MISSING),
    );
    const children = (FileStatuses?.FileStatus ?? []).map(async ({ pathSuffix, type, length, modificationTime }) => {
      const path = joinPath(folder, pathSuffix);
      // Listing a file gives the file itself, with an empty suffix.
      if (pathSuffix === "" || path === UPLOADS) return [];
      return type === "DIRECTORY" ? this.list(path) : [{ path, size: length, modifiedAt: modificationTime }];
    });
    return (await Promise.all(children)).flat();
  }

  async delete(path: string): Promise<void> {
    await this.finish(await this.call("DELETE", path, { op: "DELETE" }));
  }

  /** Removes what writers that crashed left behind. */
  private async sweepUploads(): Promise<void> {
    this.sweptAt = Date.now();
    for (const { path, modifiedAt } of await this.list(UPLOADS)) {
      if (modifiedAt < Date.now() - DAY) await this.delete(path);
    }
  }

  private call(method: string, path: string, query: Record<string, string>): Promise<IncomingMessage> {
    const { user, delegationToken } = this.settings;
    const identity = delegationToken ? { delegation: delegationToken } : { "user.name": user };
    return send({ method, url: urlOf(this.apiUrl, joinPath(this.root, path), { ...query, ...identity }) });
  }

  /** The name node sends reads and writes on to a data node. */
  private follow(method: string, redirect: IncomingMessage, body?: Body): Promise<IncomingMessage> {
    redirect.resume();
    const url = new URL(redirect.headers.location ?? "", this.apiUrl);
    return send({ method, url, headers: { "content-type": "application/octet-stream" }, body });
  }

  /** The answer in a reply that is a success or one of the exceptions that were expected. */
  private async finish(reply: IncomingMessage, ...expected: string[]): Promise<Answer> {
    const answer = parseAnswer((await readAll(reply)).toString());
    const status = reply.statusCode ?? 0;
    const failure = answer?.RemoteException;
    if (answer && (status < 300 || (failure && expected.includes(failure.exception)))) return answer;
    const reason = failure ? `${failure.exception}: ${failure.message?.split("\n")[0]}` : `HTTP ${status}`;
    // HDFS answers 403 also to what will pass, such as safe mode or a data node that isn't back yet.
    if (failure ? !FINAL.test(failure.exception) : status >= 500) throw new Error(reason);
    throw new UserError(
      "LAKE_ERROR",
      `HDFS refused a request for ${this.location} (${reason}). Check that this is the name node's HTTP address, and that \`hdfs.user\` may use the folder.`,
    );
  }
}
