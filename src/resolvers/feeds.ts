import { Arg, Args, Ctx, FieldResolver, Float, Query, Resolver, Root } from "type-graphql";
import { type Health, healthOf, type PollState, pollStates } from "../analytics/feeds/health.js";
import { feedDays, feedIds, firstObservation, latestObservation, tableSizes } from "../analytics/feeds/inventory.js";
import { outages, pollWindows, rejectCounts, rejectedRows } from "../analytics/feeds/journal.js";
import { feedTimezone, formatsOfFeed } from "../analytics/feeds/zone.js";
import { SECOND } from "../base/time.js";
import { feedConfig } from "../config/config.js";
import { weather } from "../lake/tables/weather.js";
import { FeedArgs, PageArgs, RangeArgs, TimeRange, WINDOWS_NOTE, WindowArgs } from "../schema/common.js";
import {
  Feed,
  FeedDay,
  FeedHealth,
  Outage,
  PollFailure,
  PollWindow,
  RejectCount,
  RejectPage,
  TableSize,
} from "../schema/feeds.js";
import { DateTime } from "../schema/scalars.js";
import { checkFeed, checkFeedRange, checkPage, checkRange, checkWindows } from "./arguments.js";
import type { ApiContext } from "./context.js";

function feedOf({ config }: ApiContext, id: string): Feed {
  const { name = id, simulated = false, weather: weatherFeed = null } = feedConfig(config, id) ?? {};
  return { id, name, simulated, weatherFeed };
}

function pollsOf(context: ApiContext, { id }: Feed): Promise<PollState | undefined> {
  return context.batched("polls", id, async (ids) => {
    const states = await pollStates(context.lake, ids);
    return ids.map((each) => states.get(each));
  });
}

function latestOf(context: ApiContext, { id }: Feed): Promise<number | null> {
  return context.once(`latest ${id}`, () => latestObservation(context.lake, id));
}

@Resolver(() => Feed)
export class FeedResolver {
  @Query(() => [Feed], { description: "Every feed that is configured or has data in the lake, by id." })
  async feeds(@Ctx() context: ApiContext): Promise<Feed[]> {
    return (await feedIds(context.lake, context.config)).map((id) => feedOf(context, id));
  }

  @Query(() => Feed, { description: "One feed." })
  async feed(@Args(() => FeedArgs) { feed }: FeedArgs, @Ctx() context: ApiContext): Promise<Feed> {
    await checkFeed(context, feed);
    return feedOf(context, feed);
  }

  @FieldResolver(() => DateTime, { nullable: true, description: "Time of the newest accepted observation." })
  latestObservation(@Root() feed: Feed, @Ctx() context: ApiContext): Promise<number | null> {
    return latestOf(context, feed);
  }

  @FieldResolver(() => DateTime, { nullable: true, description: "Time of the oldest, which may be one stale report." })
  firstObservation(@Root() { id }: Feed, @Ctx() { lake }: ApiContext): Promise<number | null> {
    return firstObservation(lake, id);
  }

  @FieldResolver(() => Float, { nullable: true, description: "Seconds since the newest observation." })
  async dataAgeSeconds(@Root() feed: Feed, @Ctx() context: ApiContext): Promise<number | null> {
    const latest = await latestOf(context, feed);
    return latest === null ? null : Math.max(0, context.lake.clock() - latest) / SECOND;
  }

  @FieldResolver(() => FeedHealth, { description: "How its recording is going." })
  async health(@Root() feed: Feed, @Ctx() context: ApiContext): Promise<Health> {
    return healthOf({
      now: context.lake.clock(),
      hasSources: (feedConfig(context.config, feed.id)?.sources.length ?? 0) > 0,
      polls: await pollsOf(context, feed),
      latestObservation: await latestOf(context, feed),
      isWeather: (await context.lake.snapshot(weather)).feeds().includes(feed.id),
    });
  }

  @FieldResolver(() => DateTime, { nullable: true, description: "When it was last polled, or sent something." })
  async lastPollAt(@Root() feed: Feed, @Ctx() context: ApiContext): Promise<number | null> {
    return (await pollsOf(context, feed))?.lastPollAt ?? null;
  }

  @FieldResolver(() => PollFailure, { nullable: true, description: "The latest failure in its last day of polls." })
  async lastError(@Root() feed: Feed, @Ctx() context: ApiContext): Promise<PollFailure | null> {
    return (await pollsOf(context, feed))?.lastError ?? null;
  }

  @FieldResolver(() => String, { nullable: true, description: "Its IANA time zone, where settings or data give one." })
  timezone(@Root() { id }: Feed, @Ctx() { lake, config }: ApiContext): Promise<string | null> {
    return feedTimezone(lake, config, id);
  }

  @FieldResolver(() => [String], { description: "The formats that its data has come in." })
  formats(@Root() { id }: Feed, @Ctx() { lake }: ApiContext): Promise<string[]> {
    return formatsOfFeed(lake, id);
  }

  @FieldResolver(() => [TableSize], { description: "Its row counts and storage, for each table that it has rows in." })
  tables(@Root() { id }: Feed, @Ctx() { lake }: ApiContext): Promise<TableSize[]> {
    return tableSizes(lake, id);
  }

  @FieldResolver(() => [FeedDay], { description: "The days on which it has observations, in order." })
  days(@Root() { id }: Feed, @Ctx() { lake }: ApiContext): Promise<FeedDay[]> {
    return feedDays(lake, id);
  }

  @Query(() => [PollWindow], { description: `A feed's attempts and failures. ${WINDOWS_NOTE}` })
  async pollWindows(@Args(() => WindowArgs) args: WindowArgs, @Ctx() context: ApiContext): Promise<PollWindow[]> {
    return pollWindows(context.lake, args.feed, await checkWindows(context, args));
  }

  @Query(() => [Outage], {
    description:
      "When a feed was not recorded: spans without a good poll that last over a minute and three usual intervals, " +
      "or that end the range in failures. In time order.",
  })
  async outages(@Args(() => RangeArgs) args: RangeArgs, @Ctx() context: ApiContext): Promise<Outage[]> {
    await checkFeedRange(context, args);
    return outages(context.lake, args.feed, args.range, context.config.limits.rows);
  }

  @Query(() => [RejectCount], { description: "What was refused, by reason, the most frequent first." })
  async rejectCounts(
    @Args(() => FeedArgs) { feed }: FeedArgs,
    @Arg("range", () => TimeRange, { nullable: true, description: "When it was refused. Default: at any time." })
    range: TimeRange | null | undefined,
    @Ctx() context: ApiContext,
  ): Promise<RejectCount[]> {
    await checkFeed(context, feed);
    if (range) checkRange(range);
    return rejectCounts(context.lake, feed, range ?? undefined);
  }

  @Query(() => RejectPage, { description: "The rows and payloads that were refused in a range." })
  async rejects(
    @Args(() => PageArgs) args: PageArgs,
    @Arg("reason", () => String, { nullable: true, description: "Only those with this code." }) reason: string | null,
    @Ctx() context: ApiContext,
  ): Promise<RejectPage> {
    await checkPage(context, args);
    return rejectedRows(context.lake, { feed: args.feed, range: args.range, equals: { reason } }, args);
  }
}
