import { keyOf, scheduledTime } from "../../analytics/timetable/run.js";
import { HOUR, SECOND } from "../../base/time.js";
import { type Conditions, linkKey, type Passage, RECENT_MS } from "./conditions.js";
import type { Moment } from "./moments.js";

const HALF_LIFE_MS = 2 * HOUR;
/** A vehicle that was this much earlier or later against the timetable counts for about a third. */
const LIKE_DELAY_SECONDS = 180;
/** How many fresh passages the timetable is worth, and the earlier days at most. */
const TIMETABLE_WEIGHT = 0.25;
const MAX_USUAL_WEIGHT = 6;
/** One breakdown must not set the pace for hours: a gain counts up to this, or the link's scheduled time. */
const MAX_GAIN_SECONDS = 180;

/** What was known of a link at a moment. A gain is the seconds of delay that the link adds. */
export interface LinkEstimate {
  scheduledSeconds: number;
  /** If this vehicle takes as long as the others did. */
  gainByTime: number;
  /** If it loses as much against its timetable as they did against theirs. */
  gainByDelay: number;
  /** Like `gainByTime`, mostly from vehicles that were about as late: drivers who are early hang back. */
  gainAsLate: number;
  gainOfLast: number;
  usualGain: number;
  variance: number;
  /** In fresh passages. */
  evidence: number;
  /** Of the others at the link's end; NaN without any. */
  meanDelay: number;
  /** The vehicle just ahead, and this run itself if it has been here. */
  last: Passage | undefined;
  own: Passage | undefined;
}

/** The link that ends at a stop, from the passages that were known at the moment. */
export function estimateLink(
  { run, at, delaySeconds }: Moment,
  stopIndex: number,
  conditions: Conditions,
): LinkEstimate {
  const { stopIds } = run.trip.pattern;
  const key = linkKey(stopIds[stopIndex - 1], stopIds[stopIndex]!);
  const ownKey = keyOf(run);
  const scheduledSeconds = (scheduledTime(run, stopIndex) - scheduledTime(run, Math.max(0, stopIndex - 1))) / SECOND;
  const limit = Math.max(MAX_GAIN_SECONDS, scheduledSeconds);
  const clip = (gain: number): number => Math.max(-limit, Math.min(limit, gain));

  const sum = { weight: 0, byTime: 0, byDelay: 0, squares: 0, delay: 0, asLateWeight: 0, asLate: 0 };
  let last: Passage | undefined;
  let own: Passage | undefined;
  for (const passage of conditions.passages.get(key) ?? []) {
    if (passage.knownAt > at) break;
    if (passage.knownAt <= at - RECENT_MS) continue;
    if (passage.runKey === ownKey) {
      own = passage;
      continue;
    }
    const weight = 2 ** ((passage.visitedAt - at) / HALF_LIFE_MS);
    const gain = passage.seconds - passage.scheduledSeconds;
    const gainByTime = clip(passage.seconds - scheduledSeconds);
    const asLateWeight = weight * Math.exp(-Math.abs(passage.delaySeconds - gain - delaySeconds) / LIKE_DELAY_SECONDS);
    sum.weight += weight;
    sum.byTime += weight * gainByTime;
    sum.squares += weight * gainByTime ** 2;
    sum.byDelay += weight * clip(gain);
    sum.delay += weight * passage.delaySeconds;
    sum.asLateWeight += asLateWeight;
    sum.asLate += asLateWeight * gainByTime;
    if (!last || passage.visitedAt > last.visitedAt) last = passage;
  }

  const usual = conditions.usual.get(key) ?? { weight: 0, seconds: scheduledSeconds, gainSeconds: 0 };
  const usualWeight = Math.min(usual.weight, MAX_USUAL_WEIGHT);
  const weight = sum.weight + usualWeight + TIMETABLE_WEIGHT;
  const gainByTime = (sum.byTime + usualWeight * clip(usual.seconds - scheduledSeconds)) / weight;
  return {
    scheduledSeconds,
    gainByTime,
    gainByDelay: (sum.byDelay + usualWeight * clip(usual.gainSeconds)) / weight,
    gainAsLate: (sum.asLate + gainByTime) / (sum.asLateWeight + 1),
    gainOfLast: last ? last.seconds - scheduledSeconds : gainByTime,
    usualGain: usual.weight > 0 ? usual.gainSeconds : gainByTime,
    variance: sum.weight > 0 ? Math.max(0, sum.squares / sum.weight - (sum.byTime / sum.weight) ** 2) : 0,
    evidence: sum.weight + usualWeight,
    meanDelay: sum.delay / sum.weight,
    last,
    own,
  };
}
