import type { ClientRequest } from "node:http";
import { unescape as percentDecode } from "node:querystring";
import solrClient, { type Callback, type Client } from "solr-client";
import { formatDuration } from "../../base/duration.js";
import { codeOf, messageOf, UserError } from "../../base/errors.js";
import type { SolrSettings } from "../../config/search.js";
import { querySignal } from "../../lake/duckdb/database.js";

export type Parameters = Record<string, string | number | boolean | readonly string[]>;

/** Solr runs, but has no collection of that name. */
export class NoCollection extends UserError {}

// Making a collection waits for a core to start and a leader to be chosen.
const ADMIN_PATIENCE = 5;

function reasonIn(body: string): string {
  try {
    return String(JSON.parse(body).error.msg).slice(0, 300);
  } catch {
    return "";
  }
}

/** Promises, time limits and errors that say what to do, around solr-client. Every request is safe to repeat. */
export class SolrConnection {
  readonly #client: Client;
  /** Without credentials, so it may be shown. */
  readonly #address: string;
  readonly #authorization: Record<string, string> = {};

  constructor(readonly settings: SolrSettings) {
    const url = new URL(settings.url);
    const path = url.pathname.replace(/\/+$/, "") || "/solr";
    const secure = url.protocol === "https:";
    this.#address = url.origin + path;
    this.#client = solrClient.createClient({
      host: url.hostname.replace(/^\[|\]$/g, ""),
      port: url.port || (secure ? "443" : "80"),
      path,
      core: settings.collection,
      secure,
      ipVersion: url.hostname.startsWith("[") ? 6 : 4,
      // The newest that the client knows of. It only chooses the path for updates.
      solrVersion: "5.1",
    });
    const username = settings.username ?? percentDecode(url.username);
    const password = settings.password ?? percentDecode(url.password);
    if (username !== "") {
      this.#client.basicAuth(username, password);
      this.#authorization = { authorization: `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}` };
    }
  }

  select<T>(parameters: Parameters): Promise<T> {
    // Solr would otherwise replace `${…}` in every parameter, users' values included.
    return this.#post("select", { ...parameters, expandMacros: false }, this.settings.timeout);
  }

  /** `commands` is a list of documents to add, or an object of Solr's JSON update commands. */
  async update(commands: object): Promise<void> {
    await this.#send((done) => this.#client.update(commands, {}, done), this.settings.timeout);
  }

  collections<T>(parameters: Parameters): Promise<T> {
    return this.#post("admin/collections", parameters, ADMIN_PATIENCE * this.settings.timeout);
  }

  /** solr-client can't send a file. */
  async uploadConfigSet(name: string, zip: Uint8Array): Promise<void> {
    const limit = AbortSignal.timeout(this.settings.timeout);
    const [status, body] = await fetch(`${this.#address}/admin/configs?action=UPLOAD&overwrite=true&name=${name}`, {
      method: "POST",
      headers: { "content-type": "application/octet-stream", ...this.#authorization },
      body: Buffer.from(zip),
      signal: limit,
    })
      .then(async (reply) => [reply.status, await reply.text()] as const)
      .catch((error: Error) => Promise.reject(this.#unavailable(messageOf(error.cause ?? error))));
    if (status !== 200) throw this.#explain(status, body, "admin");
  }

  #post<T>(handler: string, parameters: Parameters, limitMs: number): Promise<T> {
    const pairs = Object.entries(parameters).flatMap(([name, values]) =>
      [values].flat().map((each) => [name, `${each}`]),
    );
    const form = new URLSearchParams(pairs as [string, string][]).toString();
    return this.#send((done) => this.#client.post(handler, form, done), limitMs);
  }

  #send<T>(start: (done: Callback) => ClientRequest, limitMs: number): Promise<T> {
    const signal = querySignal();
    signal?.throwIfAborted();
    return new Promise<T>((resolve, reject) => {
      const body: string[] = [];
      let isSettled = false;
      const settle: Callback = (error, reply) => {
        if (isSettled) return;
        isSettled = true;
        clearTimeout(timer);
        signal?.removeEventListener("abort", abort);
        const target = request.path.includes("/admin/collections?") ? "admin" : "collection";
        if (!error) resolve(reply as T);
        else if (signal?.aborted) reject(signal.reason);
        else if (error.statusCode) reject(this.#explain(error.statusCode, body.join(""), target));
        // Solr closed an idle connection just as it was used again.
        else if (request.reusedSocket && codeOf(error) === "ECONNRESET") resolve(this.#send(start, limitMs));
        else reject(this.#unavailable(error instanceof SyntaxError ? "its answer is not JSON" : error.message));
      };
      const giveUp = (reason: string): void => {
        settle(new Error(reason), null);
        request.destroy();
      };
      const abort = (): void => giveUp("stopped");
      const request = start(settle);
      const timer = setTimeout(() => giveUp(`no answer in ${formatDuration(limitMs)}`), limitMs);
      signal?.addEventListener("abort", abort);
      // The client's errors read `headers`, else `_headers`, which newer Nodes lack: that would end the process.
      Object.assign(request, { headers: {} });
      // The client drops the body of an error, and never calls back when an answer is cut off.
      request.on("response", (response) => {
        response.on("error", (error) => settle(error, null));
        if (response.statusCode !== 200) response.on("data", (text: string) => body.push(text));
      });
    });
  }

  #unavailable(reason: string): UserError {
    const advice = "Recording goes on, and a running server catches up when Solr is back.";
    return new UserError(
      "UNAVAILABLE",
      `Search is unavailable: Solr at ${this.#address} failed (${reason}). ${advice}`,
    );
  }

  #explain(status: number, body: string, target: "admin" | "collection"): Error {
    const { collection } = this.settings;
    const reason = reasonIn(body);
    const badConfig = (text: string): UserError => new UserError("BAD_CONFIG", `Solr at ${this.#address} ${text}`);
    if (status === 401 || status === 403) return badConfig(`said ${status}. Check solr.username and solr.password.`);
    if (/not running in SolrCloud mode/i.test(reason)) return badConfig("is not in SolrCloud mode. Start it with -c.");
    if (/undefined field/i.test(reason)) return this.foreignCollection();
    // Without a collection, the path falls to the servlet for static files, which takes no POST.
    const isMissing = status === 404 || status === 405;
    if (isMissing && target === "admin") return this.#unavailable(`HTTP ${status}; solr.url should end in /solr`);
    if (isMissing) {
      const advice = "A running server makes it by itself; otherwise run `movelake reindex`.";
      return new NoCollection(
        "UNAVAILABLE",
        `Search is unavailable: Solr has no collection ${collection} yet. ${advice}`,
      );
    }
    return status === 400
      ? new Error(`Solr refused a request: ${reason}`)
      : this.#unavailable(`HTTP ${status} ${reason}`.trim());
  }

  foreignCollection(): UserError {
    const fault = `Solr's collection ${this.settings.collection} was not made by Movelake, and is left as it is.`;
    return new UserError("BAD_CONFIG", `${fault} Name another in solr.collection.`);
  }
}
