import assert from "node:assert/strict";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { PATIENTLY } from "#support/cluster.js";
import { eventually } from "#support/eventually.js";
import { rowsOf } from "#support/lake.js";
import { mockApi } from "#support/movelake.js";

export const MOVING = ["1", "2", "3"];

/**
 * Feeds that remember every report they have served. A reply has new reports that no other reply has, so losing one
 * shows. It also repeats a parked vehicle's old report, as real feeds do.
 */
export async function startCountingCity(t, feedIds, interval) {
  const served = new Set();
  const turnedAway = new Set();
  const parkedAt = Date.now();
  let [lastTime, isClosed] = [parkedAt, false];
  const origin = await mockApi(t, (request, response) => {
    const feed = request.url.slice(1);
    if (isClosed) {
      turnedAway.add(feed);
      return response.writeHead(304).end();
    }
    lastTime = Math.max(Date.now(), lastTime + 1);
    const reports = [["parked", parkedAt], ...MOVING.map((id) => [id, lastTime])];
    for (const [id, time] of reports) served.add(`${feed} ${id} ${time}`);
    const lines = reports.map(([id, time]) => `${id},${new Date(time).toISOString()},52.2,21.0\n`);
    response.end(`vehicle_id,timestamp,latitude,longitude\n${lines.join("")}`);
  });
  const feedOf = (id) => [id, { url: `${origin}/${id}`, format: "positions", interval, timeout: "5m" }];
  return {
    served,
    feeds: Object.fromEntries(feedIds.map(feedOf)),
    /** From now on, or no longer, nothing new is served. */
    close(closed = true) {
      isClosed = closed;
      turnedAway.clear();
    },
    /** A feed's polls don't overlap, so by then all that was served is in the log. */
    isPolledWhileClosed: () => eventually(() => assert.equal(turnedAway.size, feedIds.length)),
    /** Waits until the lake has, for every feed, a report that was made after this call. */
    async flowsInto(lake) {
      const from = Date.now();
      await eventually(async () => {
        const rows = await rowsOf(lake, vehicleLocations, { range: { from, to: Number.POSITIVE_INFINITY } });
        assert.deepEqual([...new Set(rows.map(({ feed }) => feed))], feedIds.toSorted());
      }, PATIENTLY);
    },
    /** Waits until the lake has each report that was served, once. */
    async isWholeIn(lake) {
      await eventually(async () => {
        const rows = await rowsOf(lake, vehicleLocations);
        const stored = new Set(rows.map((row) => `${row.feed} ${row.vehicle_id} ${row.event_timestamp}`));
        const lost = [...served].filter((report) => !stored.has(report));
        assert.deepEqual({ lost, rows: rows.length }, { lost: [], rows: served.size });
      }, PATIENTLY);
    },
  };
}
