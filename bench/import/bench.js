// `movelake import` of a SUMO emission CSV, from launch to exit, beside DuckDB's own copy of it to Parquet.
import { statSync } from "node:fs";
import { join } from "node:path";
import { BIN } from "#support/movelake.js";
import { rowsOf } from "../support/duckdb.js";
import { cached, contest, fileBeside, measure, megabytes, report, seconds, verdict } from "../support/measure.js";

/** xml2csv's columns: 1,000 vehicles at a time on 360 links, every second. */
function makeCsv(file, steps) {
  const rate = (most, salt) => `(hash(step, slot, ${salt}) % ${most * 100} / 100)::DECIMAL(9, 2)`;
  return rowsOf(`
    COPY (
      SELECT step::DECIMAL(9, 2) AS timestep_time, ${rate(170, 1)} AS "vehicle_CO", ${rate(9000, 2)} AS "vehicle_CO2",
             ${rate(1, 3)} AS "vehicle_HC", ${rate(4, 4)} AS "vehicle_NOx", ${rate(1, 5)} AS "vehicle_PMx",
             (leg % 4 * 90)::DECIMAL(9, 2) AS vehicle_angle, 'HBEFA3/PC_G_EU4' AS vehicle_eclass, 0.00 AS vehicle_electricity,
             ${rate(3000, 6)} AS vehicle_fuel, name AS vehicle_id, 'E' || hash(name, leg) % 360 || '_0' AS vehicle_lane,
             ${rate(80, 7)} AS vehicle_noise, ${rate(200, 8)} AS vehicle_pos, '!' || name AS vehicle_route, ${rate(14, 9)} AS vehicle_speed,
             'car' AS vehicle_type, 0.00 AS vehicle_waiting, ${rate(1200, 10)} AS vehicle_x, ${rate(1200, 11)} AS vehicle_y
      FROM (SELECT n // 1000 AS step, n % 1000 AS slot, (step + slot) // 300 * 1000 + slot AS name, (step + slot) // 25 AS leg
            FROM range(${steps * 1000}) numbers(n))
    ) TO '${file}' (DELIMITER ';')`);
}

export default async function ({ scale, runs, peers }) {
  const steps = Math.round(8000 * scale);
  const file = join(
    await cached(`sumo-${steps}`, (folder) => makeCsv(join(folder, "emission.csv"), steps)),
    "emission.csv",
  );
  const answerOf = (co2, files) => rowsOf(`SELECT count(*), round(avg(${co2}), 4) FROM read_parquet('${files}')`);
  const { ours, duckdb } = await contest(runs, {
    ours: async (lake) => ({
      ...(await measure(process.execPath, [
        BIN,
        "import",
        file,
        "--feed",
        "f",
        "--start",
        "2024-09-20T06:00:00Z",
        "--lake",
        lake,
      ])),
      answer: await answerOf("co2_mg_s", `${lake}/emissions/feed=f/*/*.parquet`),
    }),
    ...(peers && {
      duckdb: async (folder) => ({
        ...(await measure(process.execPath, [fileBeside(import.meta.url, "copy.js"), file, `${folder}/copy.parquet`])),
        answer: await answerOf("vehicle_CO2", `${folder}/copy.parquet`),
      }),
    }),
  });
  const work = `import of a ${megabytes(statSync(file).size)} SUMO CSV`;
  if (!peers) report(work, seconds(ours.seconds));
  else {
    const ratio = ours.seconds / duckdb.seconds;
    report(
      work,
      seconds(ours.seconds),
      `DuckDB's copy: ${seconds(duckdb.seconds)}`,
      ratio,
      verdict("within 3×", ratio <= 3),
    );
  }
  report(
    "its peak memory",
    megabytes(ours.peakBytes),
    peers ? megabytes(duckdb.peakBytes) : "",
    "",
    verdict("under 1 GB", ours.peakBytes < 1e9),
  );
}
