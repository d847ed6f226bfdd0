/** Codes that callers may rely on. The API puts them in `extensions.code`. */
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
  | "LAKE_ERROR";

/** A fault that the user can act on. Its message names the cause and what to change, and is shown as it is. */
export class UserError extends Error {
  override readonly name = "UserError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}
