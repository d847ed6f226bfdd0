import { HOUR, MINUTE } from "../../base/time.js";
import type { DecodeContext } from "../format.js";
import { timeFault } from "../report-clock.js";
import { type Cells, RowFault } from "../tabular/cells.js";
import type { Positions, RowSource } from "../tabular/layout.js";
import { survey } from "../tabular/survey.js";
import type { TimeReader } from "../tabular/times.js";

/** A silence that means nothing, however busy the log has been. */
const SHORT_PAUSE = 10 * MINUTE;
/** Reports after a silence show that the recording went on, rather than that a clock jumped, from this many. */
const MIN_REPORTS_TO_RESUME = 10;
/** The same, after a silence that is longer than the log before it. */
const MIN_REPORTS_TO_START_AGAIN = 100;

export interface Report {
  vehicleId: string;
  instant: number;
}

/** Some reports that are close in time. `vehicleId` is null when they come from several vehicles. */
interface Group {
  count: number;
  latest: number;
  vehicleId: string | null;
}

function absorb(group: Group, other: Group): Group {
  group.count += other.count;
  group.latest = Math.max(group.latest, other.latest);
  if (group.vehicleId !== other.vehicleId) group.vehicleId = null;
  return group;
}

/** The index of the minute that holds a percentile of the reports, rounded down. */
function percentileAt(minutes: readonly Group[], share: number, total: number): number {
  let seen = 0;
  return minutes.findIndex(({ count }) => {
    seen += count;
    return seen > Math.floor(share * (total - 1));
  });
}

/**
 * A log spans hours or months, so its 90th percentile alone would refuse its last tenth. The clock starts there, and
 * runs on for as long as reports keep coming: across pauses like the log's earlier ones, such as nights, and across
 * other pauses when enough reports follow. The longer the pause, the more it takes.
 */
function clockOf(byMinute: ReadonlyMap<number, Group>, importedAt: number): number {
  const minutes = [...byMinute.values()].sort((a, b) => a.latest - b.latest);
  if (minutes.length === 0) return Number.POSITIVE_INFINITY;
  const whole = minutes.slice(1).reduce(absorb, { ...minutes[0]! });
  const median = percentileAt(minutes, 0.5, whole.count);
  const start = percentileAt(minutes, 0.9, whole.count);
  const pauseBefore = (index: number): number => minutes[index]!.latest - minutes[index - 1]!.latest;
  let usualPause = SHORT_PAUSE;
  for (let index = median + 1; index <= start; index++) usualPause = Math.max(usualPause, 1.5 * pauseBefore(index));
  let clock = minutes[start]!.latest;
  const resumes = ({ count, latest, vehicleId }: Group, silence: number): boolean => {
    if (silence <= HOUR) return count >= MIN_REPORTS_TO_RESUME;
    const isOneOfMany = vehicleId !== null && whole.vehicleId === null;
    if (isOneOfMany || latest > importedAt) return false;
    // Stale reports make up the start of a log, so its length is told from its second half.
    const length = 2 * (clock - minutes[median]!.latest);
    return count >= (silence <= length ? MIN_REPORTS_TO_RESUME : MIN_REPORTS_TO_START_AGAIN);
  };
  let doubted: { group: Group; silence: number } | undefined;
  for (let index = start + 1; index < minutes.length; index++) {
    const minute = minutes[index]!;
    if (pauseBefore(index) > usualPause) doubted = { group: { ...minute }, silence: minute.latest - clock };
    else if (doubted) absorb(doubted.group, minute);
    if (doubted && !resumes(doubted.group, doubted.silence)) continue;
    doubted = undefined;
    clock = minute.latest;
  }
  return clock;
}

/** Finds a log's clock, keeping only a count for each minute. */
export class LogClock {
  readonly #minutes = new Map<number, Group>();

  count({ vehicleId, instant }: Report): void {
    const report = { count: 1, latest: instant, vehicleId };
    const minute = Math.floor(instant / MINUTE);
    const known = this.#minutes.get(minute);
    if (known) absorb(known, report);
    else this.#minutes.set(minute, report);
  }

  clear(): void {
    this.#minutes.clear();
  }

  instant(importedAt: number): number {
    return clockOf(this.#minutes, importedAt);
  }
}

/** The clock of a log that is already in memory. */
export function clockOfReports(reports: readonly Report[], importedAt: number): number {
  const clock = new LogClock();
  for (const report of reports) clock.count(report);
  return clock.instant(importedAt);
}

/** The clock that a log's reports are checked against. Reads the log once. */
export async function logClock<Name extends string>(
  rows: RowSource<Name>,
  times: TimeReader,
  reportOf: (cells: Cells, at: Positions<Name>) => Report,
  { fetchedAt, receivedAt }: DecodeContext,
): Promise<number> {
  const clock = new LogClock();
  await survey(
    rows,
    times,
    (cells, at) => clock.count(reportOf(cells, at)),
    () => clock.clear(),
  );
  return fetchedAt ?? clock.instant(receivedAt);
}

export function checkAgainstClock(instant: number, clock: number): void {
  const fault = timeFault(instant, clock);
  if (fault) throw new RowFault(fault.reason, fault.detail.replace(/^I/, "i"));
}
