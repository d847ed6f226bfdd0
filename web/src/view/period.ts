import type { Feed } from "../api/feeds.js";
import { duration } from "../text/quantities.js";
import { DAY, floorInZone, HOUR, MINUTE, rangeOf, roundStep, SECOND, type Span } from "../text/time.js";
import { instantIn } from "./address.js";

export const PRESETS = [
  { id: "1h", name: "1 h", lengthMs: HOUR },
  { id: "6h", name: "6 h", lengthMs: 6 * HOUR },
  { id: "24h", name: "24 h", lengthMs: DAY },
  { id: "7d", name: "7 days", lengthMs: 7 * DAY },
  { id: "30d", name: "30 days", lengthMs: 30 * DAY },
  { id: "all", name: "All", lengthMs: Number.POSITIVE_INFINITY },
] as const;

export type PresetId = (typeof PRESETS)[number]["id"];

/** The feed and the time that a page's charts are about. */
export interface Period extends Span {
  feed: Feed;
  zone: string;
  preset: PresetId | "custom";
  /** The arguments that nearly every query takes. */
  scope: { feed: string; range: { from: string; to: string } };
  /** The length of the windows in charts over time: as the API takes it, and in words. */
  size: string;
  sizeText: string;
}

export interface PeriodDefaults {
  preset: PresetId;
  leastWindowMs: number;
}

const MOST_WINDOWS = 100;

/** A preset counts back from the end of the feed's data, and never starts before its beginning. */
export function periodOf(feed: Feed, recorded: Span, params: URLSearchParams, defaults: PeriodDefaults): Period {
  const [from, to] = [instantIn(params, "from"), instantIn(params, "to")];
  const isCustom = from !== undefined && to !== undefined && from < to;
  const { id, lengthMs } =
    PRESETS.find((each) => each.id === params.get("range")) ?? PRESETS.find((each) => each.id === defaults.preset)!;
  // A live feed's charts are redrawn each time that this end moves.
  const grainMs = feed.isLive && Math.min(lengthMs, recorded.to - recorded.from) > 6 * HOUR ? 5 * MINUTE : MINUTE;
  const end = Math.ceil(recorded.to / grainMs) * grainMs;
  const span = isCustom ? { from, to } : { from: Math.max(recorded.from, end - lengthMs), to: end };
  const sizeMs = roundStep(span, MOST_WINDOWS, defaults.leastWindowMs);
  if (!isCustom) span.from = floorInZone(span.from, sizeMs, feed.zone);
  return {
    ...span,
    feed,
    zone: feed.zone,
    preset: isCustom ? "custom" : lengthMs >= recorded.to - recorded.from ? "all" : id,
    scope: { feed: feed.id, range: rangeOf(span) },
    size:
      sizeMs % HOUR === 0 ? `${sizeMs / HOUR}h` : sizeMs % MINUTE === 0 ? `${sizeMs / MINUTE}m` : `${sizeMs / SECOND}s`,
    sizeText: duration(sizeMs / SECOND),
  };
}
