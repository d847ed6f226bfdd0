import { linkObservations } from "../../lake/tables/road.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import type { WindowMeasure } from "./live-windows.js";

export const routeReportCounts: WindowMeasure<
  { reports: number; vehicles: number },
  { routeId: string | null; reports: number; vehicles: number }
> = {
  name: "route-reports",
  table: vehicleLocations,
  groupColumn: "route_id",
  keepsUngrouped: true,
  columns: [],
  empty: () => ({ reports: 0, vehicles: 0 }),
  add(totals, _row, isNewVehicle) {
    totals.reports += 1;
    if (isNewVehicle) totals.vehicles += 1;
  },
  result: (totals, routeId) => ({ routeId, ...totals }),
};

export const linkTraffic: WindowMeasure<
  { vehicles: number; speedSum: number; speedWeight: number },
  { linkId: string; vehicles: number; meanSpeed: number | null }
> = {
  name: "link-traffic",
  table: linkObservations,
  groupColumn: "link_id",
  keepsUngrouped: false,
  columns: ["platoon_size", "speed"],
  empty: () => ({ vehicles: 0, speedSum: 0, speedWeight: 0 }),
  add(totals, row, isNewVehicle) {
    const size = row.platoon_size as number;
    if (isNewVehicle) totals.vehicles += size;
    if (typeof row.speed !== "number") return;
    totals.speedSum += row.speed * size;
    totals.speedWeight += size;
  },
  result: ({ vehicles, speedSum, speedWeight }, linkId) => ({
    linkId: linkId!,
    vehicles,
    meanSpeed: speedWeight > 0 ? speedSum / speedWeight : null,
  }),
};
