import { isTimeZone } from "../../base/zone.js";
import { type Config, feedConfig } from "../../config/config.js";
import type { Lake } from "../../lake/lake.js";
import { identifier, sql } from "../../lake/sql.js";
import { bikeSystems } from "../../lake/tables/bikes.js";
import { feedFormats } from "../../lake/tables/journal.js";
import type { Table } from "../../lake/tables/table.js";
import { timetables } from "../../lake/tables/timetable.js";
import { weather } from "../../lake/tables/weather.js";
import { LakeCache } from "../timetable/lake-cache.js";

const zones = new LakeCache<string | null>(1000);
const formats = new LakeCache<string[]>(1000);

async function zoneIn(lake: Lake, table: Table, feed: string): Promise<string | null> {
  const snapshot = await lake.snapshot(table);
  const newest = snapshot.files({ feed }).at(-1);
  if (!newest) return null;
  return zones.get(lake, [table.name, feed, snapshot.version], async () => {
    // Every weather row names the zone, so its newest file is enough.
    const rows = await lake.scan(table, { feed, range: table === weather ? newest.range : undefined });
    const [row] = await lake.query<{ zone: string | null }>(sql`
      SELECT arg_max(timezone, ${identifier(table.time)}) AS zone FROM ${rows}`);
    return row?.zone && isTimeZone(row.zone) ? row.zone : null;
  });
}

/** A feed's IANA zone: as configured, else its timetable's, else what its imports, its format or its provider said. */
export async function feedTimezone(lake: Lake, config: Pick<Config, "feeds">, feed: string): Promise<string | null> {
  let zone = feedConfig(config, feed)?.reading.timezone ?? null;
  for (const table of [timetables, feedFormats, bikeSystems, weather]) zone ??= await zoneIn(lake, table, feed);
  return zone;
}

/** The formats that a feed's data has come in, by name. */
export async function formatsOfFeed(lake: Lake, feed: string): Promise<string[]> {
  return formats.get(lake, [feed, (await lake.snapshot(feedFormats)).version], async () => {
    const rows = await lake.query<{ format: string }>(sql`
      SELECT DISTINCT format FROM ${await lake.scan(feedFormats, { feed })} ORDER BY format`);
    return rows.map(({ format }) => format);
  });
}
