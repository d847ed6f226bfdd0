import { feedIds, isKnownFeed } from "../analytics/feeds/inventory.js";
import type { LiveWindowOptions } from "../analytics/live/live-windows.js";
import { type Windows, windowCount } from "../analytics/windows.js";
import { formatDuration } from "../base/duration.js";
import { UserError } from "../base/errors.js";
import type { BoundingBox } from "../base/geo.js";
import { MINUTE, SECOND, type TimeRange } from "../base/time.js";
import { feedConfig } from "../config/config.js";
import type { LiveWindowArgs, PageArgs, RangeArgs, RankingArgs, WindowArgs } from "../schema/common.js";
import type { ApiContext } from "./context.js";

const MAX_FEEDS_NAMED = 20;
const MAX_LIVE_OVERLAP = 60;

export function badArgument(message: string): UserError {
  return new UserError("BAD_ARGUMENT", message);
}

export async function checkFeed({ lake, config }: ApiContext, feed: string): Promise<void> {
  if (await isKnownFeed(lake, config, feed)) return;
  const known = await feedIds(lake, config);
  const advice =
    known.length === 0
      ? "There are none yet: configure one, or add one with `movelake import`."
      : `Use one of: ${known.slice(0, MAX_FEEDS_NAMED).join(", ")}${known.length > MAX_FEEDS_NAMED ? "…" : "."}`;
  throw new UserError("UNKNOWN_FEED", `There is no feed ${JSON.stringify(feed.slice(0, 80))}. ${advice}`);
}

export function checkRange({ from, to }: TimeRange): void {
  if (from > to) throw badArgument("`range.from` is after `range.to`. Swap them.");
}

export async function checkFeedRange(context: ApiContext, { feed, range }: RangeArgs): Promise<void> {
  await checkFeed(context, feed);
  checkRange(range);
}

export function checkBox(box: BoundingBox | null | undefined): void {
  if (!box) return;
  if (box.south > box.north) throw badArgument("`within.south` is greater than `within.north`. Swap them.");
  if (Math.max(-box.south, box.north) > 90 || Math.max(Math.abs(box.west), Math.abs(box.east)) > 180) {
    throw badArgument("`within` takes degrees: latitudes from -90 to 90, and longitudes from -180 to 180.");
  }
}

/** A count of items to return, such as `first` or `top`. */
export function checkCount({ config }: ApiContext, name: string, count: number): void {
  if (count < 1) throw badArgument(`\`${name}\` is ${count}. Give 1 or more.`);
  if (count > config.limits.rows) {
    throw new UserError("LIMIT_EXCEEDED", `\`${name}\` is ${count}. Give at most ${config.limits.rows}.`);
  }
}

function checkSpan(name: string, ms: number): void {
  if (ms <= 0) throw badArgument(`\`${name}\` is zero. Give a length of time such as "5m".`);
}

export async function checkWindows(context: ApiContext, args: WindowArgs): Promise<Windows> {
  await checkFeedRange(context, args);
  const windows = { range: args.range, sizeMs: args.size, slideMs: args.slide ?? args.size };
  checkSpan("size", windows.sizeMs);
  checkSpan("slide", windows.slideMs);
  const [count, most] = [windowCount(windows), context.config.limits.windows];
  if (count <= most) return windows;
  const least = formatDuration(Math.ceil((args.range.to - args.range.from) / most / SECOND) * SECOND);
  throw new UserError(
    "LIMIT_EXCEEDED",
    `That is ${count} windows, and the limit is ${most}. Use a \`${args.slide ? "slide" : "size"}\` of at least ${least}, or a shorter range.`,
  );
}

export async function checkRanking(context: ApiContext, args: RankingArgs): Promise<RankingArgs & { maxRows: number }> {
  await checkFeedRange(context, args);
  if (args.top < 1) throw badArgument(`\`top\` is ${args.top}. Give 1 or more.`);
  return { ...args, maxRows: context.config.limits.rows };
}

export async function checkPage(context: ApiContext, args: PageArgs): Promise<void> {
  await checkFeedRange(context, args);
  checkCount(context, "first", args.first);
}

export async function checkLiveWindows(context: ApiContext, args: LiveWindowArgs): Promise<LiveWindowOptions> {
  const { feed, size: sizeMs, mode } = args;
  const slideMs = args.slide ?? sizeMs;
  await checkFeed(context, feed);
  checkSpan("size", sizeMs);
  checkSpan("slide", slideMs);
  if (sizeMs > MAX_LIVE_OVERLAP * slideMs) {
    throw new UserError(
      "LIMIT_EXCEEDED",
      `\`size\` is over ${MAX_LIVE_OVERLAP} times \`slide\`. Use a longer \`slide\`.`,
    );
  }
  return {
    feed,
    sizeMs,
    slideMs,
    mode,
    latenessMs: args.lateness ?? feedConfig(context.config, feed)?.lateness ?? MINUTE,
  };
}
