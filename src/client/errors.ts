/** The server's `extensions.code`, or `NETWORK_ERROR` or `BAD_RESPONSE` when no GraphQL answer came. */
export type ErrorCode =
  | "BAD_ARGUMENT"
  | "BAD_CONFIG"
  | "BAD_INPUT"
  | "UNKNOWN_FEED"
  | "NOT_FOUND"
  | "NOT_ENOUGH_DATA"
  | "LIMIT_EXCEEDED"
  | "TIMEOUT"
  | "UNAUTHENTICATED"
  | "FORBIDDEN"
  | "UNAVAILABLE"
  | "LAKE_ERROR"
  | "BAD_REQUEST"
  | "BAD_USER_INPUT"
  | "GRAPHQL_PARSE_FAILED"
  | "GRAPHQL_VALIDATION_FAILED"
  | "INTERNAL_SERVER_ERROR"
  | "NETWORK_ERROR"
  | "BAD_RESPONSE";

/** An entry of a response's `errors`. */
export interface ResponseError {
  message: string;
  path?: readonly (string | number)[] | undefined;
  extensions?: Readonly<Record<string, unknown>> | undefined;
}

export interface ErrorDetails {
  errors?: readonly ResponseError[];
  data?: unknown;
  status?: number | undefined;
  cause?: unknown;
}

export class MovelakeError extends Error {
  override readonly name = "MovelakeError";
  readonly code: ErrorCode;
  /** All of the response's errors. `code` and `message` are those of the first. */
  readonly errors: readonly ResponseError[];
  /** The part of the answer that did arrive. */
  readonly data: unknown;
  /** The HTTP status, when there was one. */
  readonly status: number | undefined;

  constructor(code: ErrorCode, message: string, { errors = [], data, status, cause }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.errors = errors;
    this.data = data;
    this.status = status;
  }
}

/** Narrows a caught value, optionally to one code. */
export function isMovelakeError(error: unknown, code?: ErrorCode): error is MovelakeError {
  return error instanceof MovelakeError && (code === undefined || error.code === code);
}

export function errorFrom(errors: readonly ResponseError[], fallback: ErrorCode, details: ErrorDetails): MovelakeError {
  const code = errors[0]?.extensions?.code;
  const message = errors[0]?.message ?? "The server reported an error.";
  return new MovelakeError(typeof code === "string" ? (code as ErrorCode) : fallback, message, { ...details, errors });
}
