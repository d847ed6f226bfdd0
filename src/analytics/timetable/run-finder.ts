import { HOUR, SECOND, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { type Run, scheduledArrival, scheduledDeparture, type Trip } from "./run.js";
import { formatServiceTime, parseServiceTime, serviceDatesAround, serviceDayStart } from "./service-day.js";
import { openTimetable } from "./timetable.js";
import { timetableVersions, versionsOn } from "./versions.js";

const MAX_EARLY_MS = HOUR;
const MAX_LATE_MS = 4 * HOUR;

/** How a report names its trip. */
export interface TripMention {
  tripId: string;
  at: number;
  serviceDate?: string | null;
  startTime?: string | null;
}

/** Gives the same object for the same run; undefined when the timetable has no such trip at about that time. */
export type RunFinder = (mention: TripMention) => Run | undefined;

/** When reports can belong to a run. */
export function runWindow(run: Run): TimeRange {
  const end = scheduledArrival(run, run.trip.stopSequences.length - 1);
  return { from: scheduledDeparture(run, 0) - MAX_EARLY_MS, to: end + MAX_LATE_MS };
}

/** The run of a repeating trip that leaves its first stop at `startSeconds`. */
function repetition(run: Run, startSeconds: number): Run {
  const origin = run.origin + (startSeconds - run.trip.departureSeconds[0]!) * SECOND;
  return { ...run, origin, tripIdPerformed: `${run.trip.tripId}@${formatServiceTime(startSeconds)}` };
}

/** The start of a repeating trip's run, as a report would give it. */
export function startTimeOf(tripId: string, tripIdPerformed: string): string | null {
  return tripIdPerformed === tripId ? null : tripIdPerformed.slice(tripId.length + 1);
}

/** Each of the trips on each service date around the range, by the best version that has it. */
async function datedRuns(
  lake: Lake,
  feed: string,
  tripIds: readonly string[],
  range: TimeRange,
): Promise<Map<string, Run[]>> {
  const versions = await timetableVersions(lake, feed);
  const runs = new Map(tripIds.map((id): [string, Run[]] => [id, []]));
  const read = new Map<string, ReadonlyMap<string, Trip>>();
  for (const serviceDate of serviceDatesAround(range, versions.at(-1)?.zone ?? "UTC")) {
    let wanted = tripIds;
    for (const { timetableId, zone } of versionsOn(versions, serviceDate)) {
      if (wanted.length === 0) break;
      const timetable = await openTimetable(lake, feed, timetableId);
      const trips = read.get(timetableId) ?? (await timetable.trips(wanted));
      if (wanted === tripIds) read.set(timetableId, trips);
      const services = await timetable.servicesOn(serviceDate);
      const origin = serviceDayStart(serviceDate, zone);
      for (const id of wanted) {
        const trip = trips.get(id);
        if (!trip) continue;
        const inCalendar = services.has(trip.serviceId);
        runs.get(id)!.push({ trip, timetableId, zone, serviceDate, tripIdPerformed: id, origin, inCalendar });
      }
      wanted = wanted.filter((id) => !trips.has(id));
    }
  }
  return runs;
}

/** Lower is likelier: the date that the report gives, then a date in the calendar, then the nearest in time. */
function unlikelihood(run: Run, { at, serviceDate }: TripMention): number {
  const { from, to } = runWindow(run);
  if (at < from || at >= to) return Number.POSITIVE_INFINITY;
  const outsideMs = Math.max(0, from + MAX_EARLY_MS - at, at - to + MAX_LATE_MS);
  return (run.serviceDate === serviceDate ? 0 : 2) + (run.inCalendar ? 0 : 1) + outsideMs / (MAX_LATE_MS + 1);
}

/**
 * Loads what is needed to tell the runs of some trips in a range. A report's own service date is only a preference,
 * since feeds often give the calendar date after midnight. A repeating trip needs the report's start time.
 */
export async function runFinder(
  lake: Lake,
  feed: string,
  tripIds: Iterable<string>,
  range: TimeRange,
): Promise<RunFinder> {
  const dated = await datedRuns(lake, feed, [...new Set(tripIds)], range);
  const repetitions = new Map<Run, Map<number, Run>>();
  const startingAt = (run: Run, startTime: TripMention["startTime"]): Run | undefined => {
    const seconds = parseServiceTime(startTime ?? "");
    if (seconds === undefined) return undefined;
    const known = repetitions.get(run) ?? new Map<number, Run>();
    repetitions.set(run, known.set(seconds, known.get(seconds) ?? repetition(run, seconds)));
    return known.get(seconds);
  };
  return (mention) => {
    let [best, lowest]: [Run | undefined, number] = [undefined, Number.POSITIVE_INFINITY];
    for (const each of dated.get(mention.tripId) ?? []) {
      const run = each.trip.repeats ? startingAt(each, mention.startTime) : each;
      const score = run ? unlikelihood(run, mention) : lowest;
      if (score < lowest) [best, lowest] = [run, score];
    }
    return best;
  };
}
