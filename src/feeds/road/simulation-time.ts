import { UserError } from "../../base/errors.js";
import { SECOND } from "../../base/time.js";
import type { DecodeOptions } from "../format.js";
import { isPlausible } from "../report-clock.js";
import { RowFault } from "../tabular/cells.js";

/** About three years. No simulation runs longer, so such a value is damage. */
const MAX_SECONDS = 1e8;

export function requireStart({ start }: DecodeOptions, simulator: string): number {
  if (start !== undefined) return start;
  throw new UserError(
    "BAD_INPUT",
    `${simulator} counts seconds from the start of a run, and doesn't say when that was. ` +
      "Name the instant of second 0 with --start, such as --start 2024-09-20T08:00:00Z.",
  );
}

export function simulatedInstant(start: number, seconds: number | null): number {
  if (seconds === null) throw new RowFault("bad_time", "it has no time.");
  const instant = start + Math.round(seconds * SECOND);
  // With a start in 1970, a run may count in epoch seconds.
  if (seconds >= 0 && (seconds < MAX_SECONDS || (start < MAX_SECONDS && isPlausible(instant)))) return instant;
  throw new RowFault("bad_time", `${seconds} is not a second of a simulation.`);
}
