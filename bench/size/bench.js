// What the Warsaw recording takes on disk once compacted, with every column and every day's file.
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import { movelake, sqlRows } from "#support/movelake.js";
import { inScratch, report, verdict } from "../support/measure.js";

export default function ({ data }) {
  return inScratch(async (folder) => {
    const [lake, plain] = [join(folder, "lake"), join(folder, "plain.parquet")];
    for (const words of [["import", join(data, "warsaw/positions.tar.zst"), "--feed", "f"], ["compact"]]) {
      const { code, stderr } = await movelake([...words, "--lake", lake]);
      assert.equal(code, 0, stderr);
    }
    const { tables } = JSON.parse((await movelake(["status", "--json", "--lake", lake])).stdout).feeds[0];
    const { rows, bytes } = tables.find(({ name }) => name === "vehicle_locations");
    const sixFields =
      "SELECT vehicle_id, event_timestamp, route_id, block_id, latitude, longitude FROM vehicle_locations ORDER BY 1, 2";
    assert.deepEqual(await sqlRows(lake, `COPY (${sixFields}) TO '${plain}' (COMPRESSION zstd)`), [{ Count: rows }]);
    const [ours, theirs] = [bytes / rows, statSync(plain).size / rows];
    const peer = `plain sorted Parquet: ${theirs.toFixed(1)}`;
    report(
      "the Warsaw recording, bytes a report",
      ours.toFixed(1),
      peer,
      ours / theirs,
      verdict("at most 16", ours <= 16),
    );
  });
}
