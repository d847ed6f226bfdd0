import type { Point } from "../../base/geo.js";
import { HOUR, MINUTE } from "../../base/time.js";
import { chance, clamp, drift, SEEDS, smoothStep } from "./chance.js";
import { cornerNumber, nameOf } from "./names.js";
import { around, hourOf, isWeekend } from "./rhythm.js";
import { type Corner, centrality, locate, moved } from "./streets.js";
import { weatherAt } from "./weather.js";

export interface BikeStation extends Point {
  id: string;
  name: string;
  capacity: number;
  /** Positive where people ride to work, negative where they ride from. */
  pull: number;
}

export interface StationState {
  station: BikeStation;
  bikes: number;
  isOpen: boolean;
}

function placeStations(): BikeStation[] {
  const stations: BikeStation[] = [];
  for (let column = 2; column <= 22; column++) {
    for (let row = column % 2; row <= 12; row += 2) {
      const corner: Corner = [column, row];
      const central = centrality(corner);
      if (chance(SEEDS.bikes, column, row) > 0.2 + 0.75 * central) continue;
      stations.push({
        id: String(cornerNumber(corner)).padStart(3, "0"),
        name: nameOf(corner),
        ...moved(locate(corner), 70, 90),
        capacity: 14 + 2 * Math.round(6 * central + 4 * chance(SEEDS.bikes, row, column, 1)),
        pull: clamp(2.4 * central - 0.85, -1, 1),
      });
    }
  }
  return stations;
}

export const BIKE_STATIONS: readonly BikeStation[] = placeStations();

/** From about 0.1 in cold rain to 1 on a warm, still day. Riders answer to the weather of a little earlier. */
function willingnessAt(instant: number): number {
  const { temperatureC, windSpeedMps, precipitationMmPerHour } = weatherAt(instant - 40 * MINUTE);
  return clamp(0.45 + 0.04 * temperatureC - 0.03 * windSpeedMps, 0.2, 1) / (1 + 0.9 * precipitationMmPerHour);
}

export function bikeStationsAt(instant: number): StationState[] {
  const hour = hourOf(instant);
  const willingness = willingnessAt(instant);
  const weekend = isWeekend(instant);
  const demand = weekend
    ? 0.9 * around(hour, 14, 3.8)
    : around(hour, 8.2, 1.4) + 0.45 * around(hour, 13, 2.5) + around(hour, 17.6, 1.9);
  const riddenShare = 0.4 * demand * willingness;
  const atWork = (smoothStep((hour - 6.5) / 3.5) - smoothStep((hour - 15.5) / 4.5)) * (weekend ? 0.5 : 1);
  const shift = 0.8 * atWork * (0.6 + 0.4 * willingness) - 0.3;

  return BIKE_STATIONS.map((station, index) => {
    const comings = 0.17 * drift(instant / (4 * HOUR) + index / 7, SEEDS.bikes, index, 2);
    const goings = 0.05 * drift(instant / (6 * MINUTE) + index / 7, SEEDS.bikes, index, 3);
    const fill = (0.52 + station.pull * shift + comings) * (1 - riddenShare) + goings;
    const isOpen = chance(SEEDS.bikes, index, Math.floor(instant / (6 * HOUR)), 4) > 0.008;
    return { station, bikes: isOpen ? Math.round(clamp(fill, 0, 1) * station.capacity) : 0, isOpen };
  });
}
