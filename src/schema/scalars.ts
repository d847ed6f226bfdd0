import { GraphQLError, GraphQLScalarType, Kind, type ValueNode } from "graphql";
import { DURATION_HINT, formatDuration, parseDuration } from "../base/duration.js";
import { INSTANT_HINT, parseInstant } from "../base/instant.js";

/** A scalar that is text on the wire, and milliseconds inside the program. */
function millisecondScalar(
  { name, description, hint }: { name: string; description: string; hint: string },
  parse: (text: string) => number | undefined,
  format: (ms: number) => string,
): GraphQLScalarType<number, string> {
  const read = (given: unknown, node?: ValueNode): number => {
    const ms = typeof given === "string" ? parse(given) : undefined;
    if (ms !== undefined) return ms;
    const shown = given === undefined ? "That" : JSON.stringify(given).slice(0, 80);
    throw new GraphQLError(`${shown} is not a ${name}. Give ${hint}, in quotes.`, {
      nodes: node ?? null,
      extensions: { code: "BAD_ARGUMENT" },
    });
  };
  return new GraphQLScalarType({
    name,
    description,
    serialize: (ms) => format(ms as number),
    parseValue: (given) => read(given),
    parseLiteral: (node) => read(node.kind === Kind.STRING ? node.value : undefined, node),
  });
}

/** Epoch milliseconds in resolvers. */
export const DateTime = millisecondScalar(
  {
    name: "DateTime",
    description: "An instant, as RFC 3339. Answers are in UTC with milliseconds.",
    hint: INSTANT_HINT,
  },
  parseInstant,
  (ms) => new Date(ms).toISOString(),
);

/** Milliseconds in resolvers. */
export const Duration = millisecondScalar(
  {
    name: "Duration",
    description: "A length of time: `30s`, `5m`, `1h`, `7d`, or ISO 8601 (`PT5M`).",
    hint: DURATION_HINT,
  },
  parseDuration,
  formatDuration,
);
