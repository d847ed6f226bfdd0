import { Arg, Args, Ctx, FieldResolver, Float, ID, Int, Query, Resolver, Root } from "type-graphql";
import { missedTrips, tripMatching } from "../analytics/delays/coverage.js";
import { currentDelays } from "../analytics/delays/current-delay.js";
import { rankStopLinks } from "../analytics/delays/stop-links.js";
import { timeDistance } from "../analytics/delays/time-distance.js";
import { pageOfVisits } from "../analytics/delays/visits.js";
import { withStopNames } from "../analytics/timetable/stop-names.js";
import { withinRowLimit } from "../analytics/windows.js";
import { PageArgs, RangeArgs } from "../schema/common.js";
import { StopLink, StopLinkArgs, StopVisitPage, TimeDistance } from "../schema/stop-visits.js";
import { MissedTrips, TripMatching } from "../schema/trip-coverage.js";
import { Vehicle } from "../schema/vehicles.js";
import { checkCount, checkFeedRange, checkPage, checkRanking } from "./arguments.js";
import type { ApiContext } from "./context.js";

const only = (what: string): { nullable: true; description: string } => ({
  nullable: true,
  description: `Only this ${what}.`,
});
const RANKING_NOTE = "The links of the best `top` ranks, ties included. Those under 50 m take no part.";

async function stopLinks(context: ApiContext, args: StopLinkArgs, fastest: boolean): Promise<StopLink[]> {
  const { maxRows } = await checkRanking(context, args);
  const links = await rankStopLinks(context.lake, args, { ...args, fastest }, maxRows + 1);
  return withinRowLimit(links, maxRows, "Give a lower `top`.");
}

@Resolver()
export class StopVisitResolver {
  @Query(() => StopVisitPage, { description: "The stop visits whose actual time lies in the range." })
  async stopVisits(
    @Args(() => PageArgs) args: PageArgs,
    @Arg("routeId", () => ID, only("route")) routeId: string | null,
    @Arg("stopId", () => ID, only("stop")) stopId: string | null,
    @Arg("tripId", () => ID, only("trip")) tripId: string | null,
    @Arg("directionId", () => Int, only("direction")) directionId: number | null,
    @Ctx() context: ApiContext,
  ): Promise<StopVisitPage> {
    await checkPage(context, args);
    const { items, nextCursor } = await pageOfVisits(
      context.lake,
      { ...args, routeId, stopId, tripId, directionId },
      args,
    );
    return { items: await withStopNames(context.lake, args, items), nextCursor };
  }

  @Query(() => [TimeDistance], {
    description: "A route's trips as lines of distance over time, a chart per direction.",
  })
  async timeDistance(
    @Args(() => RangeArgs) args: RangeArgs,
    @Arg("routeId", () => ID, { description: "The route." }) routeId: string,
    @Arg("directionId", () => Int, only("direction")) directionId: number | null,
    @Ctx() context: ApiContext,
  ): Promise<TimeDistance[]> {
    await checkFeedRange(context, args);
    return timeDistance(context.lake, { ...args, routeId, directionId }, context.config.limits.rows);
  }

  @Query(() => [StopLink], { description: `Stop-to-stop links by rising mean speed. ${RANKING_NOTE}` })
  slowestStopLinks(@Args(() => StopLinkArgs) args: StopLinkArgs, @Ctx() context: ApiContext): Promise<StopLink[]> {
    return stopLinks(context, args, false);
  }

  @Query(() => [StopLink], { description: `Stop-to-stop links by falling mean speed. ${RANKING_NOTE}` })
  fastestStopLinks(@Args(() => StopLinkArgs) args: StopLinkArgs, @Ctx() context: ApiContext): Promise<StopLink[]> {
    return stopLinks(context, args, true);
  }

  @Query(() => MissedTrips, {
    description:
      "The trips due to start in the range, and to have ended by now, that no vehicle reported. Times when polling " +
      "was down are left out, and so are trips that repeat at a headway without exact times.",
  })
  async missedTrips(
    @Args(() => RangeArgs) args: RangeArgs,
    @Arg("routeId", () => ID, only("route")) routeId: string | null,
    @Arg("first", () => Int, { defaultValue: 100, description: "The most trips to list." }) first: number,
    @Ctx() context: ApiContext,
  ): Promise<MissedTrips> {
    await checkFeedRange(context, args);
    checkCount(context, "first", first);
    return missedTrips(context.lake, { ...args, routeId }, first);
  }

  @Query(() => TripMatching, { description: "How many of the trips that positions name were found in the timetable." })
  async tripMatching(@Args(() => RangeArgs) args: RangeArgs, @Ctx() context: ApiContext): Promise<TripMatching> {
    await checkFeedRange(context, args);
    return tripMatching(context.lake, args.feed, args.range);
  }
}

@Resolver(() => Vehicle)
export class VehicleDelayResolver {
  @FieldResolver(() => Float, {
    nullable: true,
    description:
      "Seconds behind its trip's timetable; negative is early. It is the last delay measured in the five minutes up " +
      "to `observedAt`, so on live data it trails the position by a few reports. Null without one.",
  })
  delaySeconds(@Root() vehicle: Vehicle, @Ctx() context: ApiContext): Promise<number | null> | null {
    const { feed, tripId } = vehicle;
    if (tripId === null) return null;
    return context.batched(`delaySeconds/${feed}`, vehicle, (vehicles) => currentDelays(context.lake, feed, vehicles));
  }
}
