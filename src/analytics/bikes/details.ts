import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { stations } from "../../lake/tables/bikes.js";
import { LakeCache } from "../timetable/lake-cache.js";

export interface StationDetails {
  name: string | null;
  shortName: string | null;
  address: string | null;
  latitude: number | null;
  longitude: number | null;
  capacity: number | null;
  isVirtual: boolean | null;
}

type Version = StationDetails & { id: string; since: number };

const NO_DETAILS: StationDetails = {
  name: null,
  shortName: null,
  address: null,
  latitude: null,
  longitude: null,
  capacity: null,
  isVirtual: null,
};

/** Every version of the details of a feed's stations. */
export class StationDirectory {
  constructor(
    /** The table's version that last changed any of them. */
    readonly changedIn: number,
    /** Each station's are oldest first. */
    private readonly versions: ReadonlyMap<string, readonly Version[]>,
  ) {}

  ids(): string[] {
    return [...this.versions.keys()];
  }

  /** The newest at or before an instant, else the earliest known. All null for a station without details. */
  at(id: string, instant: number): StationDetails {
    const versions = this.versions.get(id);
    return versions?.findLast(({ since }) => since <= instant) ?? versions?.[0] ?? NO_DETAILS;
  }
}

const cache = new LakeCache<StationDirectory>(16);

/** It costs no query, and is the same object, while no station's details have changed. */
export async function stationDirectory(lake: Lake, feed: string): Promise<StationDirectory> {
  const files = (await lake.snapshot(stations)).files({ feed });
  const changedIn = files.reduce((newest, file) => Math.max(newest, file.changedIn), -1);
  return cache.get(lake, [feed, changedIn], async () => {
    const versions = new Map<string, Version[]>();
    const query = sql`
      SELECT station_id AS id, observed_at AS since, name, short_name AS "shortName", address, latitude, longitude,
             capacity, is_virtual AS "isVirtual"
      FROM ${await lake.scan(stations, { feed })} ORDER BY since`;
    for await (const rows of lake.stream<Version>(query)) {
      for (const row of rows) versions.get(row.id)?.push(row) ?? versions.set(row.id, [row]);
    }
    return new StationDirectory(changedIn, versions);
  });
}
