import { bringUpToDate } from "#dist/app/derivations.js";
import { configOf } from "#dist/config/load.js";
import { Lake } from "#dist/lake/lake.js";
import { sql } from "#dist/lake/sql.js";
import { LocalStore } from "#dist/lake/stores/local-store.js";
import { linkObservations } from "#dist/lake/tables/road.js";
import { runUpkeep } from "#dist/lake/upkeep/upkeep.js";
import { writeSortedFile } from "#dist/lake/write/data-files.js";
import { cached } from "./measure.js";

export const START = Date.UTC(2024, 0, 1);
export const DAY = 86_400_000;
export const iso = (instant) => new Date(instant).toISOString();

/**
 * A compacted lake of road traffic on 100 links, with its rollups. `atOnce` vehicles report every `stepSeconds`;
 * each makes 20 reports on each of 10 links, and then a new vehicle takes its place.
 */
export function roadLake({ days, atOnce, stepSeconds = 5 }) {
  return cached(`roads-${days}-${atOnce}-${stepSeconds}`, async (folder) => {
    const lake = await Lake.open(new LocalStore(folder), { keepHistoryMs: 0, memoryMb: 4096 });
    const steps = DAY / 1000 / stepSeconds;
    for (let day = 0; day < days; day++) {
      const rows = sql`(
        SELECT name::VARCHAR AS vehicle_id, to_timestamp(${START / 1000} + step * ${stepSeconds}) AS observed_at,
               'I' || link AS link_id, NULL AS state, 1 + 4 * (name % 2) AS platoon_size,
               (step + slot) % 20 * (20 + link % 17) + hash(name, step) % 20 AS position_meters, NULL AS spacing_meters,
               (hash(step, name) % 200 + link) / 10 AS speed, 'N' || name % 6 AS origin, 'S' || name % 7 AS destination,
               NULL AS vehicle_type, NULL AS x, NULL AS y, NULL AS latitude, NULL AS longitude, NULL AS fetched_at
        FROM (
          SELECT step, slot, (step + slot) // 200 * ${atOnce} + slot AS name, (hash(name, (step + slot) // 20) % 100)::INTEGER AS link
          FROM range(${day * steps}, ${(day + 1) * steps}) steps(step), range(${atOnce}) slots(slot)
        ))`;
      const file = await writeSortedFile(lake, linkObservations, rows, {
        feed: "f",
        date: iso(START + day * DAY).slice(0, 10),
      });
      await lake.log(linkObservations).commit({ operation: "WRITE", add: [{ ...file, tags: { sorted: "true" } }] });
    }
    await bringUpToDate(lake, configOf({}));
    await runUpkeep(lake, { thorough: true });
    lake.close();
  });
}
