import { createHash } from "node:crypto";
import type { NewRow } from "../../lake/tables/table.js";
import type { routeStops } from "../../lake/tables/timetable.js";
import type { Version } from "./timetable-files.js";

/** What a trip gives to its variant. */
export interface VariantTrip {
  routeId: string;
  directionId: number | null;
  headsign: string | null;
  shapeId: string | null;
}

interface Variant {
  id: string;
  routeId: string;
  directionId: number | null;
  stopIds: readonly string[];
  trips: number;
  headsigns: Map<string, number>;
  shapeIds: Map<string, number>;
}

function tally(counts: Map<string, number>, value: string | null): void {
  if (value !== null) counts.set(value, (counts.get(value) ?? 0) + 1);
}

/** A tie goes to the first in the alphabet, so that the order of the trips doesn't matter. */
function mostCommon(counts: ReadonlyMap<string, number>): string | null {
  return [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || (a < b ? -1 : 1))[0]?.[0] ?? null;
}

/** The distinct patterns of stops of each route and direction. */
export class Variants {
  private readonly byPattern = new Map<string, Variant>();

  /** Counts a trip, and returns its variant's id: a hash of the pattern, and so the same in every version. */
  add({ routeId, directionId, headsign, shapeId }: VariantTrip, stopIds: readonly string[]): string {
    const pattern = `${routeId}\0${directionId}\0${stopIds.join("\0")}`;
    let variant = this.byPattern.get(pattern);
    if (!variant) {
      const id = createHash("sha256").update(pattern).digest("hex").slice(0, 10);
      variant = { id, routeId, directionId, stopIds, trips: 0, headsigns: new Map(), shapeIds: new Map() };
      this.byPattern.set(pattern, variant);
    }
    variant.trips++;
    tally(variant.headsigns, headsign);
    tally(variant.shapeIds, shapeId);
    return variant.id;
  }

  *rows(version: Version): Iterable<NewRow<typeof routeStops>> {
    for (const variant of this.byPattern.values()) {
      const [headsign, shapeId] = [mostCommon(variant.headsigns), mostCommon(variant.shapeIds)];
      for (const [index, stopId] of variant.stopIds.entries()) {
        yield {
          timetable_id: version.timetable_id,
          recorded_at: version.recorded_at,
          route_id: variant.routeId,
          variant_id: variant.id,
          stop_sequence: index + 1,
          stop_id: stopId,
          direction_id: variant.directionId,
          headsign,
          shape_id: shapeId,
          trips: variant.trips,
        };
      }
    }
  }
}
