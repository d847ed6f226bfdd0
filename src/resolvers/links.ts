import { Arg, Args, Ctx, ID, Query, Resolver, Root, type SubscribeResolverData, Subscription } from "type-graphql";
import { linkWindows } from "../analytics/links/link-windows.js";
import { linkObservationOf } from "../analytics/links/observations.js";
import { fastestLinks, fewestVehicleLinks, longestLinkSpans } from "../analytics/links/rankings.js";
import { watchWindows } from "../analytics/live/live-windows.js";
import { linkTraffic } from "../analytics/live/measures.js";
import { mapPage, pageOfRows } from "../analytics/paging.js";
import { linkObservations } from "../lake/tables/road.js";
import { LiveWindowArgs, PageArgs, RankingArgs, WINDOWS_NOTE, WindowArgs } from "../schema/common.js";
import { LinkObservationPage, LinkWindow, RankedLink, SpeedMeasure, VehicleMeasure } from "../schema/links.js";
import { checkLiveWindows, checkPage, checkRanking, checkWindows } from "./arguments.js";
import type { ApiContext } from "./context.js";

const LINK = { nullable: true, description: "Only this link." };
const RANKING_NOTE =
  "The links of the best `top` ranks, ties included, by rank and then by id. Only links with traffic in the range take part.";

@Resolver()
export class LinkResolver {
  @Query(() => [LinkWindow], { description: `Vehicles and mean speed on each road link. ${WINDOWS_NOTE}` })
  async linkWindows(
    @Args(() => WindowArgs) args: WindowArgs,
    @Arg("linkId", () => ID, LINK) linkId: string | null,
    @Ctx() context: ApiContext,
  ): Promise<LinkWindow[]> {
    const windows = await checkWindows(context, args);
    return linkWindows(context.lake, args.feed, windows, { linkId, maxRows: context.config.limits.rows });
  }

  @Query(() => [RankedLink], { description: `The emptiest road links, in vehicles. ${RANKING_NOTE}` })
  async fewestVehicleLinks(
    @Args(() => RankingArgs) args: RankingArgs,
    @Arg("by", () => VehicleMeasure, { defaultValue: VehicleMeasure.DISTINCT, description: "What to count." })
    by: keyof typeof VehicleMeasure,
    @Ctx() context: ApiContext,
  ): Promise<RankedLink[]> {
    return fewestVehicleLinks(context.lake, await checkRanking(context, args), by);
  }

  @Query(() => [RankedLink], { description: `The fastest road links, in metres per second. ${RANKING_NOTE}` })
  async fastestLinks(
    @Args(() => RankingArgs) args: RankingArgs,
    @Arg("by", () => SpeedMeasure, { defaultValue: SpeedMeasure.MEAN, description: "Which speed." })
    by: keyof typeof SpeedMeasure,
    @Ctx() context: ApiContext,
  ): Promise<RankedLink[]> {
    return fastestLinks(context.lake, await checkRanking(context, args), by);
  }

  @Query(() => [RankedLink], {
    description: `Links by the metres between the least and the greatest position reported on them. ${RANKING_NOTE}`,
  })
  async longestLinkSpans(
    @Args(() => RankingArgs) args: RankingArgs,
    @Ctx() context: ApiContext,
  ): Promise<RankedLink[]> {
    return longestLinkSpans(context.lake, await checkRanking(context, args));
  }

  @Query(() => LinkObservationPage, {
    description: "The raw observations of road traffic. With `vehicleId`, its track.",
  })
  async linkObservations(
    @Args(() => PageArgs) args: PageArgs,
    @Arg("linkId", () => ID, LINK) linkId: string | null,
    @Arg("vehicleId", () => ID, { nullable: true, description: "Only this vehicle." }) vehicleId: string | null,
    @Ctx() context: ApiContext,
  ): Promise<LinkObservationPage> {
    await checkPage(context, args);
    const filter = { feed: args.feed, range: args.range, equals: { link_id: linkId, vehicle_id: vehicleId } };
    return mapPage(await pageOfRows(context.lake, linkObservations, filter, args), linkObservationOf);
  }

  @Subscription(() => [LinkWindow], {
    name: "linkWindows",
    description: "Vehicles and mean speed per road link and window, as observations arrive.",
    async subscribe({
      args,
      context,
    }: SubscribeResolverData<unknown, LiveWindowArgs & { linkId?: string }, ApiContext>) {
      const options = await checkLiveWindows(context, args);
      return watchWindows(context.lake, context.live, linkTraffic, { ...options, group: args.linkId });
    },
  })
  liveLinkWindows(
    @Root() events: { row: LinkWindow }[],
    @Args(() => LiveWindowArgs) _args: LiveWindowArgs,
    @Arg("linkId", () => ID, LINK) _linkId: string | null,
  ): LinkWindow[] {
    return events.map(({ row }) => row);
  }
}
