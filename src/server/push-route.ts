import type { FastifyInstance, FastifyRequest } from "fastify";
import { UserError } from "../base/errors.js";
import { type Config, feedConfig, maxPayloadBytes } from "../config/config.js";
import type { SourceConfig } from "../config/feeds.js";
import { checkWrite } from "./access.js";
import type { Gateway } from "./gateway.js";

/** Resolves once the payload would survive a crash. */
export type Push = (feed: string, source: SourceConfig, body: Uint8Array) => Promise<void>;

type PushRequest = { Params: { feed: string }; Querystring: { source?: string }; Body: Buffer | undefined };

function sourceOf(config: Config, { params, query }: FastifyRequest<PushRequest>): SourceConfig {
  const sources = feedConfig(config, params.feed)?.sources.filter(({ push }) => push) ?? [];
  const source = sources.find(({ name }) => name === (query.source ?? name));
  if (source) return source;
  if (sources.length === 0)
    throw new UserError("UNKNOWN_FEED", "No feed of that id takes pushes. Give one `push: true`.");
  throw new UserError("BAD_ARGUMENT", `\`source\` must be one of: ${sources.map(({ name }) => name).join(", ")}.`);
}

/** `POST /push/FEED`: the body is a payload in any format, plain or gzip. */
export async function servePushes(
  parent: FastifyInstance,
  { services, admission }: Gateway,
  push: Push,
): Promise<void> {
  const { config } = services;
  await parent.register(async (app) => {
    app.removeAllContentTypeParsers();
    app.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));
    app.post<PushRequest>("/push/:feed", {
      bodyLimit: maxPayloadBytes(config),
      // Before the body is read, so that nobody without the token can make the server hold one.
      async onRequest(request, reply) {
        checkWrite(request.headers.authorization, config.server);
        sourceOf(config, request);
        reply.raw.once("close", admission.pushes.take());
      },
      async handler(request, reply) {
        if (!request.body?.length) throw new UserError("BAD_INPUT", "The body is empty. Send the payload as the body.");
        await push(request.params.feed, sourceOf(config, request), request.body);
        return reply.code(202).send({ accepted: true, bytes: request.body.length });
      },
    });
  });
}
