import { once } from "node:events";
import WebSocket from "ws";
import { openServices } from "#dist/app/services.js";
import { configOf } from "#dist/config/load.js";
import { sql } from "#dist/lake/sql.js";
import { startServer } from "#dist/server/server.js";
import { openTestLake } from "./lake.js";

/** The HTTP and WebSocket server alone, on a new lake, until test `t` ends. Pushes are collected in `pushed`. */
export async function startApiServer(t, { server, ...settings } = {}, push = undefined) {
  let running;
  t.after(() => running?.stop());
  const lake = await openTestLake(t);
  const services = await openServices(
    lake,
    configOf({ feeds: { f: {} }, ...settings, server: { port: 0, ...server } }),
  );
  const pushed = [];
  running = await startServer(services, push ?? (async (feed, _source, body) => void pushed.push({ feed, body })));
  return { url: running.url, lake, services, pushed };
}

export async function metric(url, name) {
  return Number(new RegExp(`^${name} (\\S+)`, "m").exec(await (await fetch(`${url}/metrics`)).text())[1]);
}

/** Gives each of the lake's queries days of real work for DuckDB. Returns how many are running. */
export function makeQueriesEndless(lake) {
  let running = 0;
  lake.query = () => {
    running += 1;
    return lake.database
      .query(sql`SELECT sum(hash(n)) FROM range(100000000000000) numbers(n)`)
      .finally(() => (running -= 1));
  };
  lake.stream = async function* () {
    yield await lake.query();
  };
  return () => running;
}

/** A bare graphql-ws connection, acknowledged, until test `t` ends. `messages` gains all that it is sent from then on. */
export async function openSocket(t, url, options) {
  const socket = new WebSocket(`${url.replace("http", "ws")}/graphql`, "graphql-transport-ws", options);
  t.after(() => socket.terminate());
  const send = (type, id, query, variables) =>
    socket.send(JSON.stringify({ type, id, payload: query && { query, variables } }));
  await once(socket, "open");
  send("connection_init");
  await once(socket, "message");
  const messages = [];
  socket.on("message", (data) => messages.push(JSON.parse(data)));
  return { socket, send, messages };
}
