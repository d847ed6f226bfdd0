import { DAY, HOUR, MINUTE, type TimeRange } from "../../base/time.js";
import { cornerNumber } from "./names.js";
import { type Corner, crossesRiver } from "./streets.js";
import { rainMmPerHourAt } from "./weather.js";

export interface Alert {
  id: string;
  header: string;
  description: string;
  cause: "CONSTRUCTION" | "WEATHER" | "OTHER_CAUSE";
  severity: "INFO" | "WARNING";
  routeIds: readonly string[];
  corner?: Corner;
  period?: TimeRange;
}

const ROADWORKS: Corner = [8, 7];
const SWING_BRIDGE: Corner = [14, 2];
// A little over six hours, like the tide, so that the timetable can't allow for it.
const OPENING_INTERVAL_MS = 6 * HOUR + 12 * MINUTE;
const OPENING_MS = 6 * MINUTE;

/** The swing bridge's opening that is under way, or else the next. */
function bridgeOpening(instant: number): TimeRange {
  const from = (Math.floor((instant - OPENING_MS) / OPENING_INTERVAL_MS) + 1) * OPENING_INTERVAL_MS;
  return { from, to: from + OPENING_MS };
}

/** How long something that is about to go from one corner to the next has to wait for the swing bridge. */
export function bridgeWaitMs(from: Corner, to: Corner, instant: number): number {
  if (from[1] !== SWING_BRIDGE[1] || !crossesRiver(from, to)) return 0;
  const opening = bridgeOpening(instant);
  return instant >= opening.from ? opening.to - instant : 0;
}

export function hasRoadworks(corner: Corner): boolean {
  return cornerNumber(corner) === cornerNumber(ROADWORKS);
}

/** What the operator announces. Each alert tells of something that does slow the buses. */
export function alertsAt(instant: number): Alert[] {
  const alerts: Alert[] = [
    {
      id: "roadworks",
      header: "Roadworks at Botanic Garden",
      description: "One lane is closed while the water main is renewed. Allow two more minutes on route 5.",
      cause: "CONSTRUCTION",
      severity: "INFO",
      routeIds: ["5"],
      corner: ROADWORKS,
    },
  ];
  const opening = bridgeOpening(instant);
  if (opening.from - instant <= HOUR) {
    alerts.push({
      id: `bridge-${opening.from / MINUTE}`,
      header: `The swing bridge opens for ships at ${new Date(opening.from % DAY).toISOString().slice(11, 16)}`,
      description: "Routes 1 and 7 wait at the river for up to six minutes.",
      cause: "OTHER_CAUSE",
      severity: "WARNING",
      routeIds: ["1", "7"],
      corner: SWING_BRIDGE,
      period: { from: opening.from - HOUR, to: opening.to },
    });
  }
  if (rainMmPerHourAt(instant) > 2) {
    alerts.push({
      id: "heavy-rain",
      header: "Heavy rain is slowing buses",
      description: "There is standing water on the hill roads. Expect longer journeys.",
      cause: "WEATHER",
      severity: "WARNING",
      routeIds: ["2", "3", "4", "6"],
    });
  }
  return alerts;
}
