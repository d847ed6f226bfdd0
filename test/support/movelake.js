import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createClient } from "graphql-ws";
import WebSocket from "ws";
import { openServices } from "#dist/app/services.js";
import { configOf } from "#dist/config/load.js";
import { tempFolder } from "./lake.js";

export const BIN = fileURLToPath(new URL("../../bin/movelake.cjs", import.meta.url));

/** Runs the built command line. Resolves to `{ code, stdout, stderr }`, whatever the exit code. */
export function movelake(words, { input, ...options } = {}) {
  return new Promise((resolve) => {
    const child = execFile(
      process.execPath,
      [BIN, ...words],
      { maxBuffer: 2 ** 28, ...options },
      (error, stdout, stderr) => resolve({ code: error ? error.code : 0, stdout, stderr }),
    );
    child.stdin.end(input);
  });
}

/** The rows of `movelake sql`. */
export async function sqlRows(lakeFolder, text) {
  const { code, stdout, stderr } = await movelake(["sql", text, "--output", "json", "--lake", lakeFolder]);
  if (code !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Writes settings as a configuration file, and returns its path. JSON is YAML. */
export function configFile(settings) {
  const path = join(tempFolder(), "movelake.yaml");
  writeFileSync(path, JSON.stringify(settings));
  return path;
}

/** Starts `movelake serve` on a free port. It is killed when test `t` ends; `stop` ends it as Ctrl-C would. */
export async function serve(t, words, { launcher = [process.execPath], ...options } = {}) {
  const child = spawn(launcher[0], [...launcher.slice(1), BIN, "serve", "--port", "0", ...words], options);
  const exited = once(child, "close");
  t.after(() => child.kill("SIGKILL") && exited);
  let [stdout, stderr] = ["", ""];
  child.stderr.on("data", (text) => (stderr += text));
  await new Promise((resolve, reject) => {
    child.stdout.on("data", (text) => /Movelake (is at|runs as).*\n/.test((stdout += text)) && resolve());
    exited.then(([code]) => reject(new Error(`serve exited ${code}: ${stderr}`)));
  });
  return {
    child,
    exited,
    url: /is at (\S+)\//.exec(stdout)?.[1],
    stderr: () => stderr,
    async stop(signal = "SIGINT") {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}

/** Starts the whole program in this process, on a new lake unless the settings name one, until test `t` ends. */
export async function startInProcess(t, { lake, server, ...settings } = {}, roles = undefined) {
  const { startMovelake } = await import("#dist/app/movelake.js");
  const config = configOf({
    logging: { level: "silent" },
    ...settings,
    lake: { location: tempFolder(), flushInterval: "100ms", ...lake },
    server: { port: 0, ...server },
  });
  const running = await startMovelake(config, roles);
  let stopped;
  const stop = () => (stopped ??= running.stop());
  t.after(stop);
  return { url: running.url, config, stop };
}

/** `ask(query, variables)` gives the data, and throws the first error with its `code`. No server is involved. */
export async function apiOn(lake, settings = {}) {
  const { runOperation } = await import("#dist/resolvers/api.js");
  const services = await openServices(lake, configOf(settings));
  const ask = async (query, variables) =>
    dataOf(JSON.parse(JSON.stringify(await runOperation(services, query, variables))));
  return Object.assign(ask, { services });
}

function dataOf({ data, errors }) {
  if (errors) throw Object.assign(new Error(errors[0].message), { code: errors[0].extensions?.code });
  return data;
}

/** Like `apiOn`'s `ask`, over HTTP. */
export async function post(url, query, variables, headers = {}) {
  const body = JSON.stringify({ query, variables });
  const response = await fetch(`${url}/graphql`, {
    method: "POST",
    body,
    headers: { "content-type": "application/json", ...headers },
  });
  return dataOf(await response.json());
}

/** Subscribes with a real graphql-ws client. The returned list gains each event's one field, or `{ errors }`. */
export function subscribe(t, url, query, connectionParams) {
  const address = `${url.replace("http", "ws")}/graphql`;
  const client = createClient({ url: address, webSocketImpl: WebSocket, retryAttempts: 0, connectionParams });
  const events = [];
  client.subscribe(
    { query },
    {
      next: ({ data, errors }) => events.push(errors ? { errors } : Object.values(data)[0]),
      error: (errors) => Array.isArray(errors) && events.push({ errors }),
      complete() {},
    },
  );
  t.after(() => client.dispose());
  return events;
}

/** A city's API on loopback, until test `t` ends. Resolves to its address. */
export async function mockApi(t, handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.after(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}
