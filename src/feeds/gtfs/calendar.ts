import { UserError } from "../../base/errors.js";
import { DAY } from "../../base/time.js";
import type { Batch } from "../format.js";
import { type Cells, quoted, RowFault, requiredKey } from "../tabular/cells.js";
import { survey } from "../tabular/survey.js";
import { TimeReader } from "../tabular/times.js";
import { gtfsLayout, rowsOf, type TimetableFiles, throwInFile } from "./timetable-files.js";

const WEEKDAYS = ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"] as const;
const CALENDAR = gtfsLayout("calendar.txt", ["service_id", "start_date", "end_date", ...WEEKDAYS], []);
const CALENDAR_DATES = gtfsLayout("calendar_dates.txt", ["service_id", "date", "exception_type"], []);

/** Agencies write 19700101 and 99991231 for "always". Such a period is expanded between these days only. */
const FIRST_DAY = Date.UTC(2000, 0, 1);
const LAST_DAY = Date.UTC(2050, 11, 31);
const MAX_SERVICE_DAYS = 50_000_000;

/** Days are their UTC midnights. */
interface Service {
  periods: { from: number; to: number; weekdays: boolean[] }[];
  exceptions: Map<number, boolean>;
}

export type Calendar = Map<string, Service>;

function runsOn(cells: Cells, column: number): boolean {
  const text = cells.text(column)?.toLowerCase();
  if (text === "true" || text === "false") return text === "true";
  const flag = cells.number(column) ?? 0;
  if (flag !== 0 && flag !== 1) throw new RowFault("bad_number", `a weekday is ${flag}, not 0 or 1.`);
  return flag === 1;
}

/** Fills `calendar`, and yields the rejects. */
export async function* readCalendar(files: TimetableFiles, calendar: Calendar): AsyncIterable<Batch> {
  const times = new TimeReader(files.options);
  const dayOf = (cells: Cells, column: number): number => {
    const text = cells.text(column) ?? "";
    const day = times.day(text, cells);
    if (day === undefined) throw new RowFault("bad_time", `${quoted(text)} is not a date such as 20240131.`);
    return day;
  };
  const serviceOf = (id: string): Service => {
    if (!calendar.has(id)) calendar.set(id, { periods: [], exceptions: new Map() });
    return calendar.get(id)!;
  };
  const periods = rowsOf(files, CALENDAR);
  await survey(periods, times, (cells, at) => {
    // An end such as 31/12/2024 is the likelier to show the order of dates.
    dayOf(cells, at.end_date);
    dayOf(cells, at.start_date);
  }).catch((error: unknown) => throwInFile(CALENDAR.what, error));
  let days = 0;
  yield* periods((cells, at) => {
    const id = requiredKey(cells, at.service_id, "service_id");
    const from = Math.max(dayOf(cells, at.start_date), FIRST_DAY);
    const to = Math.min(dayOf(cells, at.end_date), Math.max(LAST_DAY, from + 366 * DAY));
    const weekdays = WEEKDAYS.map((weekday) => runsOn(cells, at[weekday]));
    days += Math.max(0, (to - from) / DAY);
    if (days > MAX_SERVICE_DAYS) {
      throw new UserError("LIMIT_EXCEEDED", "Its services span over 50 million days in all. Give them earlier ends.");
    }
    serviceOf(id).periods.push({ from, to, weekdays });
  });
  const exceptions = rowsOf(files, CALENDAR_DATES);
  await survey(exceptions, times, (cells, at) => dayOf(cells, at.date)).catch((error: unknown) =>
    throwInFile(CALENDAR_DATES.what, error),
  );
  yield* exceptions((cells, at) => {
    const id = requiredKey(cells, at.service_id, "service_id");
    const day = dayOf(cells, at.date);
    const type = cells.number(at.exception_type);
    if (type !== 1 && type !== 2) throw new RowFault("bad_number", "its exception_type is neither 1 nor 2.");
    serviceOf(id).exceptions.set(day, type === 1);
  });
}

/** Each service with the days on which it runs, in order. */
export function* serviceDays(calendar: Calendar): Iterable<[serviceId: string, days: number[]]> {
  for (const [id, { periods, exceptions }] of calendar) {
    const days = new Set<number>();
    for (const { from, to, weekdays } of periods) {
      for (let day = from; day <= to; day += DAY) if (weekdays[new Date(day).getUTCDay()]) days.add(day);
    }
    for (const [day, runs] of exceptions) {
      if (runs) days.add(day);
      else days.delete(day);
    }
    yield [id, [...days].sort((a, b) => a - b)];
  }
}
