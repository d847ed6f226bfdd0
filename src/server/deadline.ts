import { formatDuration } from "../base/duration.js";
import { UserError } from "../base/errors.js";
import { withQuerySignal } from "../lake/duckdb/database.js";

/** Is given the function to call when the caller has gone. */
export type OnGone = (abort: () => void) => void;

/** Runs `work`, and interrupts its DuckDB queries after `limitMs`, or when `onGone` calls back. */
export async function withDeadline<T>(limitMs: number, work: () => T | Promise<T>, onGone?: OnGone): Promise<T> {
  const controller = new AbortController();
  const timer = setTimeout(() => {
    const advice = "Ask for a shorter range, or raise the limit under `limits`.";
    controller.abort(new UserError("TIMEOUT", `The query ran for more than ${formatDuration(limitMs)}. ${advice}`));
  }, limitMs);
  onGone?.(() => controller.abort(new UserError("UNAVAILABLE", "The caller closed the connection.")));
  try {
    return await withQuerySignal(controller.signal, work);
  } finally {
    clearTimeout(timer);
  }
}
