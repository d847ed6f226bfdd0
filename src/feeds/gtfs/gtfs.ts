import type { Point } from "../../base/geo.js";
import { DAY, utcDate } from "../../base/time.js";
import type { NewRow, Table } from "../../lake/tables/table.js";
import { routeStops, serviceDates, timetables } from "../../lake/tables/timetable.js";
import { gatewayFault } from "../faults.js";
import { Batch, type Format } from "../format.js";
import { ROWS_PER_BATCH } from "../tabular/layout.js";
import { isZip } from "../zip.js";
import { type Calendar, readCalendar, serviceDays } from "./calendar.js";
import { agencyValue, agencyZone, readFrequencies, readRoutes, readShapes, readStops } from "./network.js";
import { Schedule } from "./schedule.js";
import { contentHash, membersOf, type TimetableFiles, type Version } from "./timetable-files.js";

function* batchesOf<T extends Table>(table: T, rows: Iterable<NewRow<T>>): Iterable<Batch> {
  let batch = new Batch();
  for (const row of rows) {
    if (batch.rows(table).push(row) < ROWS_PER_BATCH) continue;
    yield batch;
    batch = new Batch();
  }
  if (batch.size > 0) yield batch;
}

function* serviceDateRows(calendar: Calendar, version: Version): Iterable<NewRow<typeof serviceDates>> {
  for (const [serviceId, days] of serviceDays(calendar)) {
    for (const day of days) yield { ...version, service_date: utcDate(day), service_id: serviceId };
  }
}

function serviceSpan(calendar: Calendar): { first_service_date: string | null; last_service_date: string | null } {
  let [first, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const [, days] of serviceDays(calendar)) {
    first = Math.min(first, days[0] ?? first);
    last = Math.max(last, days.at(-1) ?? last);
  }
  if (first > last) return { first_service_date: null, last_service_date: null };
  return { first_service_date: utcDate(first), last_service_date: utcDate(last) };
}

async function* decodeParts(files: TimetableFiles, version: Version, calendar: Calendar): AsyncIterable<Batch> {
  // Routes and stops wait until the trips have been read, so that a file that needs a flag leaves no parts behind.
  const waiting: Batch[] = [];
  const places = new Map<string, Point | null>();
  for await (const batch of readRoutes(files, version)) waiting.push(batch);
  for await (const batch of readStops(files, version, places)) waiting.push(batch);
  const schedule = new Schedule();
  yield* schedule.read(files);
  yield* readFrequencies(files, version);
  yield* readShapes(files, version);
  yield* waiting.splice(0);
  yield* schedule.batches(version, places);
  yield* batchesOf(routeStops, schedule.variants.rows(version));
  yield* batchesOf(serviceDates, serviceDateRows(calendar, version));
}

export const gtfs: Format = {
  name: "gtfs",
  description: "A GTFS timetable, as a zip or a folder",
  defaultIntervalMs: DAY,
  detect: ({ bytes, name }) =>
    isZip(bytes) || /(^|[\\/])(agency|routes|stops|trips|stop_times|shapes|calendar(_dates)?)\.txt$/.test(name),
  fault: (reply) => (isZip(reply.body) ? undefined : gatewayFault(reply, "a zip file")),
  async *decode(input, context) {
    const members = await membersOf(input);
    const timezone = await agencyZone({ members, options: context });
    const files = { members, options: { ...context, timezone } };
    const agencyName = await agencyValue(files, "agency_name");
    const version = { timetable_id: await contentHash(members), recorded_at: context.receivedAt };
    const isKnown = context.knownTimetables.has(version.timetable_id);
    const calendar: Calendar = new Map();
    for await (const batch of readCalendar(files, calendar)) if (!isKnown) yield batch;
    if (!isKnown) yield* decodeParts(files, version, calendar);
    const last = new Batch();
    if (!isKnown && calendar.size === 0) {
      last.reject(
        "no_service",
        "Neither calendar.txt nor calendar_dates.txt lists a service, so no trip runs.",
        input.name,
      );
    }
    last
      .rows(timetables)
      .push({ ...version, kind: "gtfs", timezone, agency_name: agencyName, ...serviceSpan(calendar) });
    yield last;
  },
};
