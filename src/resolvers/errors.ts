import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { messageOf, UserError } from "../base/errors.js";
import type { Logger } from "../base/logger.js";

/** Every error leaves with a code. One that the caller can't act on is logged, and leaves without its details. */
export function presentError(error: unknown, logger: Logger): GraphQLFormattedError {
  const located = error instanceof GraphQLError ? error.toJSON() : { message: messageOf(error) };
  let cause = error;
  while (cause instanceof GraphQLError && cause.originalError) cause = cause.originalError;
  if (cause instanceof UserError) return { ...located, message: cause.message, extensions: { code: cause.code } };
  if (cause instanceof GraphQLError && !located.path) {
    return { ...located, extensions: { code: cause.extensions.code ?? located.extensions?.code ?? "BAD_REQUEST" } };
  }
  logger.error({ path: located.path, stack: cause instanceof Error ? cause.stack : undefined }, messageOf(cause));
  return {
    ...located,
    message: "The server could not answer this. Its log has the details.",
    extensions: { code: "INTERNAL_SERVER_ERROR" },
  };
}
