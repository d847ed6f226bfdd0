import { bikeSystems, freeVehicles, stationStatus, stations } from "./bikes.js";
import { feedFormats, polls, rejects } from "./journal.js";
import { lastSeen } from "./last-seen.js";
import { models, predictions } from "./models.js";
import { stopVisits, tripProgress, tripsPerformed } from "./performed.js";
import { emissions, linkObservations } from "./road.js";
import { linkHours, linkInstants, linkVehicleHours, vehicleHours } from "./rollups.js";
import type { Table } from "./table.js";
import {
  frequencies,
  routeStops,
  routes,
  serviceDates,
  shapes,
  stops,
  stopTimes,
  timetables,
  trips,
} from "./timetable.js";
import { alertListings, alerts, stopTimeUpdates, vehicleLocations } from "./transit.js";
import { weather } from "./weather.js";

/**
 * Every table, in the order in which a batch commits them. `timetables` follows its parts, so a listed version is
 * whole. `polls` follows all that is recorded, so its offsets are the point from which a sink resumes.
 */
export const TABLES: readonly Table[] = [
  vehicleLocations,
  stopTimeUpdates,
  alerts,
  alertListings,
  routes,
  stops,
  routeStops,
  trips,
  stopTimes,
  shapes,
  serviceDates,
  frequencies,
  timetables,
  linkObservations,
  emissions,
  bikeSystems,
  stations,
  stationStatus,
  freeVehicles,
  weather,
  models,
  predictions,
  tripProgress,
  stopVisits,
  tripsPerformed,
  feedFormats,
  rejects,
  polls,
  linkInstants,
  linkHours,
  linkVehicleHours,
  vehicleHours,
  lastSeen,
];

export function tableNamed(name: string): Table | undefined {
  return TABLES.find((table) => table.name === name);
}
