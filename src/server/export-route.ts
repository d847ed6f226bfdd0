import { pipeline } from "node:stream/promises";
import type { FastifyInstance, FastifyReply } from "fastify";
import { messageOf, UserError } from "../base/errors.js";
import { INSTANT_HINT, parseInstant } from "../base/instant.js";
import { type ExportFormat, exportRows } from "../lake/export/export.js";
import { sql } from "../lake/sql.js";
import { TABLES, tableNamed } from "../lake/tables/registry.js";
import { badArgument, checkFeed } from "../resolvers/arguments.js";
import { createContext } from "../resolvers/context.js";
import { checkRead } from "./access.js";
import { withDeadline } from "./deadline.js";
import type { Gateway } from "./gateway.js";

const CONTENT_TYPES: Partial<Record<ExportFormat, string>> = {
  arrow: "application/vnd.apache.arrow.stream",
  parquet: "application/vnd.apache.parquet",
  csv: "text/csv; charset=utf-8",
};
const PARAMETERS = ["feed", "from", "to", "format"];

type Parameters = Record<string, string | undefined>;

function instantIn(parameters: Parameters, name: string, otherwise: number): number {
  // In a URL, an unescaped `+` before the offset arrives as a space.
  const text = parameters[name]?.replace(/(:\d\d(\.\d+)?) (\d\d:\d\d)$/, "$1+$3");
  const instant = text === undefined ? otherwise : parseInstant(text);
  if (instant === undefined) throw badArgument(`\`${name}\` must be ${INSTANT_HINT}.`);
  return instant;
}

function checkParameters(given: Record<string, unknown>): Parameters {
  for (const [name, value] of Object.entries(given)) {
    if (!PARAMETERS.includes(name))
      throw badArgument(`There is no parameter \`${name}\`. There are: ${PARAMETERS.join(", ")}.`);
    if (typeof value !== "string") throw badArgument(`\`${name}\` is given twice.`);
  }
  return given as Parameters;
}

/** The first piece is made before anything is sent, so that a query that can't start gets a proper error. */
async function send(reply: FastifyReply, pieces: AsyncGenerator<Uint8Array | string>, limitMs: number): Promise<void> {
  const first = await pieces.next();
  reply.hijack();
  reply.raw.writeHead(200, reply.getHeaders() as Record<string, string>);
  if (!first.done) reply.raw.write(first.value);
  // A failure from here on breaks the connection, so the caller never takes part of a file for all of it.
  await pipeline(pieces, reply.raw, { signal: AbortSignal.timeout(limitMs) })
    // A pipeline that fails while the first piece is still draining never touches its source, and so doesn't end it.
    .finally(() => pieces.return(undefined));
}

/** `GET /export/TABLE?feed=&from=&to=&format=`: any table and range, streamed. */
export function serveExports(app: FastifyInstance, { services, admission }: Gateway): void {
  const { lake, config } = services;
  app.get<{ Params: { table: string }; Querystring: Record<string, unknown> }>(
    "/export/:table",
    async (request, reply) => {
      checkRead(request.headers.authorization, config.server);
      const table = tableNamed(request.params.table);
      if (!table)
        throw new UserError(
          "NOT_FOUND",
          `There is no such table. There are: ${TABLES.map(({ name }) => name).join(", ")}.`,
        );
      const parameters = checkParameters(request.query);
      const { feed, format = "arrow" } = parameters;
      const contentType = Object.hasOwn(CONTENT_TYPES, format) && CONTENT_TYPES[format as ExportFormat];
      if (!contentType) throw badArgument(`\`format\` must be one of: ${Object.keys(CONTENT_TYPES).join(", ")}.`);
      const range = {
        from: instantIn(parameters, "from", Number.NEGATIVE_INFINITY),
        to: instantIn(parameters, "to", Number.POSITIVE_INFINITY),
      };
      if (range.from > range.to) throw badArgument("`from` is after `to`. Swap them.");
      if (feed !== undefined) await checkFeed(createContext(services, false), feed);

      const rows = sql`FROM ${await lake.scan(table, { feed, range })}`;
      const release = admission.exports.take();
      reply.type(contentType).header("content-disposition", `attachment; filename="${table.name}.${format}"`);
      const { exportTime } = config.limits;
      await withDeadline(
        exportTime,
        () => send(reply, exportRows(lake, rows, format as ExportFormat), exportTime),
        (abort) => reply.raw.once("close", abort),
      )
        .catch((error: unknown) => {
          if (!reply.sent) throw error;
          lake.logger.warn({ table: table.name }, `An export was cut short: ${messageOf(error)}`);
        })
        .finally(release);
    },
  );
}
