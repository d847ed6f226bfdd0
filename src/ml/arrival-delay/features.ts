import { scheduledPassing, scheduledTime } from "../../analytics/timetable/run.js";
import { HOUR, SECOND } from "../../base/time.js";
import type { Feature } from "../learners/examples.js";
import { localTime } from "../models/local-time.js";
import type { Conditions } from "./conditions.js";
import { estimateLink } from "./link-estimate.js";
import type { Moment } from "./moments.js";

/** A run's pace is taken over this many links behind it, and its latest gain over the last few of them. */
const PACE_LINKS = 20;
const LATEST_LINKS = 3;
/** As if it had also kept the others' pace for this long, so that one slow link doesn't brand it. */
const PACE_PRIOR_SECONDS = 300;
/** Most of a run's pace so far was luck. This share of it is the driver or the load, and lasts. */
const PACE_CARRIED_ON = 0.15;

const NAMES = [
  "scheduledSecondsAhead",
  "stopsAhead",
  "currentDelay",
  "standingSeconds",
  "secondsToDeparture",
  "shareOfTripDone",
  "shareOfLinkDone",
  "metersToNextStop",
  "secondsSinceLastStop",
  "gainByLinkTimes",
  "gainByLinkDelays",
  "gainOfVehiclesAsLate",
  "gainOfVehicleAhead",
  "gainOnEarlierDays",
  "linkTimeSpread",
  "linkEvidence",
  "ownPace",
  "ownLatestGain",
  "secondsBehindVehicleAhead",
  "delayOfVehicleAhead",
  "delayAgainstOthersAtStop",
  "localHour",
  "weekday",
  "temperatureC",
  "precipitationMm",
  "windSpeedMps",
] as const;

export type FeatureName = (typeof NAMES)[number];

export const FEATURES: readonly (Feature & { name: FeatureName })[] = NAMES.map((name) => ({ name }));

/** One later stop as seen from a moment. */
export interface Outlook {
  stopIndex: number;
  currentDelay: number;
  /** The delay if the vehicle were at the stop already: no forecast is lower. */
  leastDelay: number;
  /** What the timetable allows from the vehicle's place to the stop, with what is left of its layover. */
  aheadSeconds: number;
  /** The delay that the links on the way are expected to add. Trees learn what this leaves unexplained. */
  expectedGain: number;
  /** In the order of `FEATURES`. */
  row: number[];
}

/** How this run has fared on the links behind it, against the other vehicles there. */
function lookBack(moment: Moment, conditions: Conditions): Record<"pace" | "latestGain" | "lastVisitAt", number> {
  let [actual, expected, links, latestGain, lastVisitAt] = [0, 0, 0, 0, Number.NaN];
  for (let stopIndex = moment.nextStop - 1; stopIndex >= Math.max(1, moment.nextStop - PACE_LINKS); stopIndex--) {
    const { own, gainByTime, scheduledSeconds } = estimateLink(moment, stopIndex, conditions);
    if (!own) continue;
    if (stopIndex === moment.nextStop - 1) lastVisitAt = own.visitedAt;
    actual += own.seconds;
    expected += scheduledSeconds + gainByTime;
    if (links++ < LATEST_LINKS) latestGain = actual - expected;
  }
  if (links === 0) return { pace: Number.NaN, latestGain: Number.NaN, lastVisitAt };
  return { pace: (actual + PACE_PRIOR_SECONDS) / (expected + PACE_PRIOR_SECONDS), latestGain, lastVisitAt };
}

/** The features of each stop that a run has yet to reach. Training and serving both build theirs here. */
export function outlooksOf(moment: Moment, conditions: Conditions): Outlook[] {
  const { run, at, meters, delaySeconds, nextStop } = moment;
  const { stopMeters } = run.trip.pattern;
  if (nextStop >= stopMeters.length) return [];
  const [start, end] = [scheduledTime(run, 0), scheduledTime(run, stopMeters.length - 1)];
  const passing = nextStop === 0 ? Math.min(at, start) : scheduledPassing(run, meters);
  const { hour, weekday } = localTime(at, run.zone);
  const weather = conditions.weather.get(Math.floor(at / HOUR) * HOUR);
  const behind = lookBack(moment, conditions);
  const ownGainPerSecond = PACE_CARRIED_ON * ((behind.pace || 1) - 1);
  const linkEnd = Math.max(1, nextStop);
  const metersToNextStop = stopMeters[linkEnd]! - meters;
  const linkLeft = Math.max(0, Math.min(1, metersToNextStop / (stopMeters[linkEnd]! - stopMeters[linkEnd - 1]! || 1)));
  const ahead = estimateLink(moment, linkEnd, conditions).last;

  const gain = { byTime: 0, byDelay: 0, asLate: 0, ofLast: 0, usual: 0, variance: 0, evidence: 0 };
  const outlooks: Outlook[] = [];
  for (let stopIndex = nextStop; stopIndex < stopMeters.length; stopIndex++) {
    const link = estimateLink(moment, stopIndex, conditions);
    // A vehicle that is overdue at its first stop has already spent that much of the usual lateness in leaving.
    const departureLeft = link.gainByTime > 0 ? Math.max(0, 1 - delaySeconds / link.gainByTime) : Number(at < start);
    const share = stopIndex === 0 ? departureLeft : stopIndex === nextStop ? linkLeft : 1;
    gain.byTime += share * link.gainByTime;
    gain.byDelay += share * link.gainByDelay;
    gain.asLate += share * link.gainAsLate;
    gain.ofLast += share * link.gainOfLast;
    gain.usual += share * link.usualGain;
    gain.variance += share * link.variance;
    gain.evidence += link.evidence;
    const aheadSeconds = Math.max(0, scheduledTime(run, stopIndex) - passing) / SECOND;
    const values: Record<FeatureName, number | null | undefined> = {
      scheduledSecondsAhead: aheadSeconds,
      stopsAhead: stopIndex - nextStop,
      currentDelay: delaySeconds,
      standingSeconds: moment.standingSeconds,
      secondsToDeparture: nextStop === 0 ? (start - at) / SECOND : null,
      shareOfTripDone: Math.max(0, passing - start) / (end - start || 1),
      shareOfLinkDone: 1 - linkLeft,
      metersToNextStop,
      secondsSinceLastStop: (at - behind.lastVisitAt) / SECOND,
      gainByLinkTimes: gain.byTime,
      // Trees can't subtract, so the other estimates are given as differences.
      gainByLinkDelays: gain.byDelay - gain.byTime,
      gainOfVehiclesAsLate: gain.asLate - gain.byTime,
      gainOfVehicleAhead: gain.ofLast - gain.byTime,
      gainOnEarlierDays: gain.usual - gain.byTime,
      linkTimeSpread: Math.sqrt(gain.variance),
      linkEvidence: gain.evidence / (stopIndex - nextStop + 1),
      ownPace: behind.pace,
      ownLatestGain: behind.latestGain,
      secondsBehindVehicleAhead: ahead && (at - ahead.visitedAt) / SECOND + linkLeft * ahead.seconds,
      delayOfVehicleAhead: ahead?.delaySeconds,
      delayAgainstOthersAtStop: delaySeconds + gain.byTime - link.meanDelay,
      localHour: hour,
      weekday,
      temperatureC: weather?.temperatureC,
      precipitationMm: weather?.precipitationMmPerHour,
      windSpeedMps: weather?.windSpeedMps,
    };
    outlooks.push({
      stopIndex,
      currentDelay: delaySeconds,
      leastDelay: (at - scheduledTime(run, stopIndex)) / SECOND,
      aheadSeconds,
      expectedGain: (gain.byTime + gain.byDelay + gain.asLate) / 3 + ownGainPerSecond * aheadSeconds,
      row: NAMES.map((name) => values[name] ?? Number.NaN),
    });
  }
  return outlooks;
}
