import { fileURLToPath } from "node:url";
import fastifyStatic from "@fastify/static";
import type { FastifyInstance } from "fastify";
import type { Config } from "../config/config.js";

const BUILT_PAGES = fileURLToPath(new URL("../web/", import.meta.url));

/** Scripts come only from this server. A base map's style may name tiles, fonts and sprites on any host. */
function contentSecurityPolicy({ baseMap }: Config["server"]): string {
  const mapHosts = baseMap === undefined ? "" : ` https: ${new URL(baseMap).protocol === "http:" ? "http:" : ""}`;
  return [
    "default-src 'self'",
    `connect-src 'self' data: blob:${mapHosts}`,
    `img-src 'self' data: blob:${mapHosts}`,
    "font-src 'self' data:",
    "style-src 'self' 'unsafe-inline'",
    "worker-src 'self' blob:",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join("; ");
}

/** The web app at `/` and GraphiQL at `/playground/`. They hold no data, so they need no token. */
export async function serveWebApp(app: FastifyInstance, config: Config, root: string = BUILT_PAGES): Promise<void> {
  const policy = contentSecurityPolicy(config.server);
  await app.register(fastifyStatic, {
    root,
    redirect: true,
    cacheControl: false,
    preCompressed: true,
    setHeaders(response, path) {
      response.setHeader("content-security-policy", policy);
      response.setHeader("vary", "accept-encoding");
      // Built assets have their content's hash in their names.
      response.setHeader(
        "cache-control",
        /[\\/]assets[\\/][^\\/]+$/.test(path) ? "public, max-age=31536000, immutable" : "no-cache",
      );
    },
  });
}
