import { lastKnown } from "../../base/last-known.js";
import { SECOND } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import type { Channel, LiveHub } from "../live/hub.js";
import { type View, watchView } from "../live/view.js";
import {
  DEFAULT_MAX_AGE_MS,
  lastReports,
  matchesFilter,
  type Vehicle,
  type VehicleFilter,
  type VehicleRow,
  vehicleMaker,
} from "./vehicles.js";

function latestVehicles(lake: Lake, feed: string, channel: Channel): View<Vehicle> {
  const latest = new Map<string, Vehicle>();
  const now = (): number => channel.clock ?? lake.clock();
  const forgetOld = (): void => {
    const oldest = now() - DEFAULT_MAX_AGE_MS;
    for (const [id, { observedAt }] of latest) if (observedAt < oldest) latest.delete(id);
  };
  // Reports come from the log, and keep coming while a remote store is away.
  const currentMaker = lastKnown(() => vehicleMaker(lake, feed, now()), SECOND);
  const apply = async (rows: readonly VehicleRow[]): Promise<Vehicle[]> => {
    const vehicleOf = await currentMaker();
    const oldest = now() - DEFAULT_MAX_AGE_MS;
    const changed = new Map<string, Vehicle>();
    for (const row of rows) {
      if (row.event_timestamp <= (latest.get(row.vehicle_id)?.observedAt ?? oldest - 1)) continue;
      const vehicle = vehicleOf(row);
      latest.set(vehicle.id, vehicle);
      changed.set(vehicle.id, vehicle);
    }
    if (latest.size > 2 * rows.length && rows.length > 1) forgetOld();
    return [...changed.values()];
  };
  return {
    async seed() {
      // A tenth of the reports are ahead of the feed's clock.
      await apply(await lastReports(lake, feed, now() + DEFAULT_MAX_AGE_MS, 2 * DEFAULT_MAX_AGE_MS));
    },
    apply: (rows) => apply(rows as readonly VehicleRow[]),
    current() {
      forgetOld();
      return [...latest.values()];
    },
  };
}

/** The current vehicles, then batches of those that changed. */
export function watchVehicles(
  lake: Lake,
  hub: LiveHub,
  feed: string,
  filter: VehicleFilter,
): Promise<AsyncIterableIterator<Vehicle[]>> {
  const channel = hub.channel(feed, vehicleLocations);
  return watchView(channel, "vehicles", () => latestVehicles(lake, feed, channel), {
    idOf: (vehicle) => vehicle.id,
    accepts: (vehicle) => matchesFilter(vehicle, filter),
    sends: "changes",
  });
}
