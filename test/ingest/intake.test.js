import assert from "node:assert/strict";
import { test } from "node:test";
import { Intake } from "#dist/ingest/sink/intake.js";
import { sql } from "#dist/lake/sql.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { openTestLake } from "#support/lake.js";

test("with little memory, a staging is full while its repeats can still be found", async (t) => {
  const lake = await openTestLake(t, { memoryMb: 128 });
  // Each of DuckDB's threads needs memory of its own.
  await lake.query(sql`SET threads = 2`);
  const intake = new Intake(lake, []);
  const vehicles = Array.from({ length: 1000 }, (_, id) => `vehicle-number-${id}`);
  let steps = 0;
  const addStep = (step) => {
    const rows = vehicles.map((vehicle_id, at) => ({
      vehicle_id,
      event_timestamp: step * 10_000,
      trip_id: vehicle_id,
      route_id: "r",
      latitude: at / 100,
      longitude: step / 100,
    }));
    intake.add(vehicleLocations, "f", rows);
  };
  addStep(0);
  while (!intake.isFull) addStep(steps++);
  assert.equal((await intake.swap().commit()).get(vehicleLocations), steps * 1000);
});
