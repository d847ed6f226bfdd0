import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { UserError } from "../base/errors.js";
import type { Config } from "../config/config.js";

type ServerSettings = Config["server"];

function isLoopback(host: string): boolean {
  return host === "localhost" || host === "::1" || (isIP(host) === 4 && host.startsWith("127."));
}

/** Refuses to start a server that anyone on the network could read, unless the settings say that this is meant. */
export function checkExposure({ host, readToken, openReads }: ServerSettings): void {
  if (isLoopback(host.toLowerCase()) || readToken !== undefined || openReads) return;
  throw new UserError(
    "BAD_CONFIG",
    `On ${host}, anyone who can reach this machine could read the lake. Set \`server.readToken\`, or allow that with \`server.openReads: true\` or --open-reads.`,
  );
}

function hostnameOf(host: string): string {
  return URL.canParse(`http://${host}`) ? new URL(`http://${host}`).hostname.replace(/^\[|\]$/g, "") : "";
}

/** A page can point a name of its own at this machine, but not `localhost` or an address, and it has no token. */
function isAllowedHost(host: string, { allowedHosts, readToken, host: listening }: ServerSettings): boolean {
  const name = hostnameOf(host);
  if (name === "localhost" || name.endsWith(".localhost") || isIP(name) !== 0 || name === listening.toLowerCase())
    return true;
  if (allowedHosts.length === 0) return readToken !== undefined;
  return allowedHosts.some((allowed) => allowed === "*" || hostnameOf(allowed) === name);
}

export function isCorsOrigin(origin: string | undefined, { corsOrigins }: ServerSettings): boolean {
  return origin !== undefined && (corsOrigins.includes("*") || corsOrigins.includes(origin));
}

/** Keeps web pages from other sites away from a server that their visitor can reach. */
export function checkSite({ host = "", origin }: IncomingHttpHeaders, settings: ServerSettings): void {
  if (!isAllowedHost(host, settings)) {
    throw new UserError(
      "FORBIDDEN",
      `This server doesn't answer to the name "${hostnameOf(host)}". Add it to \`server.allowedHosts\`.`,
    );
  }
  if (origin === undefined || isCorsOrigin(origin, settings)) return;
  if (URL.canParse(origin) && new URL(origin).host === host.toLowerCase()) return;
  throw new UserError(
    "FORBIDDEN",
    `Pages from ${origin.slice(0, 100)} may not use this server. Add that to \`server.corsOrigins\`.`,
  );
}

/** Hashing first makes the lengths equal, so the time taken tells nothing about the token, not even its length. */
function bears(authorization: unknown, token: string | undefined): boolean {
  if (token === undefined || typeof authorization !== "string") return false;
  const [given, wanted] = [authorization.replace(/^bearer\s+/i, ""), token].map((text) =>
    createHash("sha256").update(text).digest(),
  );
  return timingSafeEqual(given!, wanted!);
}

export function mayWrite(authorization: unknown, { writeToken }: ServerSettings): boolean {
  return bears(authorization, writeToken);
}

/** The write token reads too. */
export function checkRead(authorization: unknown, settings: ServerSettings): void {
  if (settings.readToken === undefined || bears(authorization, settings.readToken) || mayWrite(authorization, settings))
    return;
  const fault = authorization === undefined ? "This server needs a token" : "That token is not right";
  throw new UserError("UNAUTHENTICATED", `${fault}. Send it as \`Authorization: Bearer TOKEN\`.`);
}

export function checkWrite(authorization: unknown, settings: ServerSettings): void {
  if (settings.writeToken === undefined) {
    throw new UserError("FORBIDDEN", "Mutations and pushes are off. Set `server.writeToken` to turn them on.");
  }
  if (mayWrite(authorization, settings)) return;
  throw new UserError("UNAUTHENTICATED", "This needs the write token. Send it as `Authorization: Bearer TOKEN`.");
}
