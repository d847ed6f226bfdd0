import { type ErrorCode, UserError } from "../base/errors.js";

const STATUS: Record<ErrorCode, number> = {
  BAD_ARGUMENT: 400,
  BAD_CONFIG: 500,
  BAD_INPUT: 400,
  UNKNOWN_FEED: 404,
  NOT_FOUND: 404,
  NOT_ENOUGH_DATA: 409,
  LIMIT_EXCEEDED: 400,
  TIMEOUT: 504,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  UNAVAILABLE: 503,
  LAKE_ERROR: 503,
};

/** A refusal whose HTTP status isn't the usual one for its code. */
export class HttpRefusal extends UserError {
  constructor(
    readonly status: number,
    code: ErrorCode,
    message: string,
    readonly retryAfterSeconds?: number,
  ) {
    super(code, message);
  }
}

export function statusOf(error: unknown): number {
  if (error instanceof HttpRefusal) return error.status;
  return error instanceof UserError ? STATUS[error.code] : 500;
}
