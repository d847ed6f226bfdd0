import { vehicleLocations } from "../../lake/tables/transit.js";
import { headingOf, isPosition } from "../coordinates.js";
import type { DecodeContext, Format, Input, Sample } from "../format.js";
import { type Names, OCCUPANCIES, STOP_STATUSES, TRIP_RELATIONSHIPS } from "../gtfs-rt/enums.js";
import { headOf } from "../input.js";
import { payloadText } from "../json.js";
import { ABSENT, type Cells, integerOrNull, numberOrNull, RowFault } from "../tabular/cells.js";
import { hasHeaderOf } from "../tabular/header.js";
import { createMatcher, missingColumn, type Positions, positionsOf, type RowSource } from "../tabular/layout.js";
import { csvRows } from "../tabular/read-csv.js";
import { jsonRows, looksLikeJson, openingNames } from "../tabular/read-json.js";
import { isParquet, parquetRows } from "../tabular/read-parquet.js";
import { TimeReader } from "../tabular/times.js";
import { POSITION_LOG, type PositionColumn } from "./columns.js";
import { checkAgainstClock, logClock, type Report } from "./log-clock.js";

const MPS_PER_KMH = 1 / 3.6;
const MPS_PER_MPH = 0.44704;

type At = Positions<PositionColumn>;

async function rowsOf(input: Input, context: DecodeContext): Promise<RowSource<PositionColumn>> {
  const head = await headOf(input, 1024);
  if (isParquet(head)) return parquetRows(input, POSITION_LOG, context);
  return (looksLikeJson(payloadText(head)) ? jsonRows : csvRows)(input, POSITION_LOG, context);
}

/** Archives that flatten protobuf write an absent time as 0. */
function timeText(cells: Cells, at: At, column: number): string | null {
  const text = cells.text(column);
  if (text === null || text === "0" || text === "0.0") return null;
  const date = at.date !== ABSENT && /^\d\d?:\d\d/.test(text) ? cells.text(at.date) : null;
  return date === null ? text : `${date} ${text}`;
}

function plainTimeText(cells: Cells, at: At): string | null {
  const utc = timeText(cells, at, at.timestamp_utc);
  if (utc !== null) return /:\d\d(\.\d+)?$/.test(utc) && !/[+-]\d\d:\d\d$/.test(utc) ? `${utc}Z` : utc;
  return timeText(cells, at, at.timestamp === ABSENT ? at.date : at.timestamp);
}

function publishedText(cells: Cells, at: At): string | null {
  return timeText(cells, at, at.published_at) ?? (at.event_timestamp === ABSENT ? null : plainTimeText(cells, at));
}

function reportOf(cells: Cells, at: At, times: TimeReader, fetchedAt?: number): Report & { isBorrowed: boolean } {
  const own = at.event_timestamp === ABSENT ? plainTimeText(cells, at) : timeText(cells, at, at.event_timestamp);
  const text = own ?? publishedText(cells, at) ?? timeText(cells, at, at.fetched_at);
  const instant = text === null ? fetchedAt : times.instant(text, cells);
  if (instant === undefined) throw new RowFault("bad_time", "it has no time.");
  const vehicleId = cells.id(at.vehicle_id) ?? cells.id(at.trip_id) ?? cells.id(at.vehicle_label) ?? cells.id(at.id);
  if (vehicleId === null) throw new RowFault("missing_id", "it has neither a vehicle id nor a trip id.");
  return { vehicleId, instant, isBorrowed: own === null };
}

/** By name, or by number, which a data frame writes as `1.0`. */
function enumOf(cells: Cells, column: number, names: Names): string | null {
  const text = cells.text(column);
  if (text === null) return null;
  if (!/^[a-z]/i.test(text)) return names[integerOrNull(cells, column) ?? -1] ?? null;
  const name = text.toUpperCase().replace(/[ -]/g, "_");
  return names.includes(name) ? name : null;
}

function speedOf(cells: Cells, at: At): number | null {
  const speed =
    cells.number(at.speed) ??
    (at.speed_kmh === ABSENT
      ? (cells.number(at.speed_mph) ?? -1) * MPS_PER_MPH
      : (cells.number(at.speed_kmh) ?? -1) * MPS_PER_KMH);
  return speed >= 0 ? speed : null;
}

function startTimeOf(text: string | null): string | null {
  if (text === null || !/^\d{1,2}:\d\d(:\d\d)?$/.test(text)) return null;
  return (text.length <= 5 ? `${text}:00` : text).padStart(8, "0");
}

function hasJsonColumns({ text }: Sample): boolean {
  const at = positionsOf(openingNames(text), POSITION_LOG, createMatcher(POSITION_LOG, {}));
  return missingColumn(at, POSITION_LOG) === undefined;
}

export const positions: Format = {
  name: "positions",
  description: "A log of vehicle positions, a row per report: CSV, JSON Lines, a JSON list, or Parquet",
  detect(sample) {
    if (isParquet(sample.bytes)) return true;
    return looksLikeJson(sample.text) ? hasJsonColumns(sample) : hasHeaderOf(sample, POSITION_LOG);
  },
  async *decode(input, context) {
    const { fetchedAt } = context;
    const rows = await rowsOf(input, context);
    const times = new TimeReader(context, fetchedAt);
    const surveyRow = (cells: Cells, at: At): Report => {
      const report = reportOf(cells, at, times, fetchedAt);
      times.date(cells.text(at.service_date), cells);
      return report;
    };
    const clock = await logClock(rows, times, surveyRow, context);
    const feedTimes = new TimeReader({ ...context, dateOrder: times.dateOrder }, fetchedAt);
    yield* rows((cells, at, batch) => {
      const { vehicleId, instant, isBorrowed } = reportOf(cells, at, times, fetchedAt);
      const publishedAt = feedTimes.instantOrNull(publishedText(cells, at), cells);
      checkAgainstClock(instant, fetchedAt ?? (isBorrowed ? null : publishedAt) ?? clock);
      const [latitude, longitude] = [cells.number(at.latitude), cells.number(at.longitude)];
      if (Math.abs(latitude ?? 0) > 90 || Math.abs(longitude ?? 0) > 180) {
        throw new RowFault("bad_position", `(${latitude}, ${longitude}) is not a latitude and longitude in degrees.`);
      }
      const isPlaced = isPosition(latitude, longitude);
      batch.rows(vehicleLocations).push({
        vehicle_id: vehicleId,
        event_timestamp: instant,
        latitude: isPlaced ? latitude : null,
        longitude: isPlaced ? longitude : null,
        speed: speedOf(cells, at),
        heading: headingOf(numberOrNull(cells, at.heading)),
        route_id: cells.id(at.route_id),
        trip_id: cells.id(at.trip_id),
        service_date: times.date(cells.text(at.service_date), cells),
        trip_start_time: startTimeOf(cells.text(at.trip_start_time)),
        direction_id: integerOrNull(cells, at.direction_id),
        schedule_relationship: enumOf(cells, at.schedule_relationship, TRIP_RELATIONSHIPS),
        block_id: cells.id(at.block_id),
        vehicle_label: cells.id(at.vehicle_label),
        stop_id: cells.id(at.stop_id),
        stop_name: cells.text(at.stop_name),
        scheduled_stop_sequence: integerOrNull(cells, at.scheduled_stop_sequence),
        current_status: enumOf(cells, at.current_status, STOP_STATUSES),
        occupancy_status: enumOf(cells, at.occupancy_status, OCCUPANCIES),
        destination: cells.text(at.destination),
        time_borrowed: isBorrowed,
        published_at: publishedAt,
        fetched_at: fetchedAt ?? null,
      });
    });
  },
};
