import { Arg, Args, Ctx, ID, Query, Resolver, Root, type SubscribeResolverData, Subscription } from "type-graphql";
import { watchWindows } from "../analytics/live/live-windows.js";
import { routeReportCounts } from "../analytics/live/measures.js";
import { watchVehicles } from "../analytics/vehicles/live-vehicles.js";
import { longestTrips } from "../analytics/vehicles/longest-trips.js";
import { vehicleWindows } from "../analytics/vehicles/vehicle-windows.js";
import { vehicleReports, vehiclesAt } from "../analytics/vehicles/vehicles.js";
import { withinRowLimit } from "../analytics/windows.js";
import { LiveWindowArgs, PageArgs, RankingArgs, WINDOWS_NOTE, WindowArgs } from "../schema/common.js";
import { DateTime, Duration } from "../schema/scalars.js";
import {
  RankedVehicle,
  RouteReportCount,
  Vehicle,
  VehicleFilterArgs,
  VehiclePage,
  VehicleWindow,
} from "../schema/vehicles.js";
import { checkBox, checkFeed, checkLiveWindows, checkPage, checkRanking, checkWindows } from "./arguments.js";
import type { ApiContext } from "./context.js";

const ROUTE = { nullable: true, description: "Only reports that name this route." };

@Resolver()
export class VehicleResolver {
  @Query(() => [Vehicle], {
    description: "Each vehicle's last report at `at`, if it is no older than `maxAge`. By id.",
  })
  async vehicles(
    @Args(() => VehicleFilterArgs) { feed, ...filter }: VehicleFilterArgs,
    @Arg("at", () => DateTime, { nullable: true, description: "Default: now." }) at: number | null,
    @Arg("maxAge", () => Duration, { nullable: true, description: "Default: 5m." }) maxAge: number | null,
    @Ctx() context: ApiContext,
  ): Promise<Vehicle[]> {
    const { lake, config } = context;
    await checkFeed(context, feed);
    checkBox(filter.within);
    const found = await vehiclesAt(lake, feed, { ...filter, at: at ?? lake.clock(), maxAgeMs: maxAge ?? undefined });
    return withinRowLimit(found, config.limits.rows, "Give a shorter `maxAge`, a `routeId` or an area.");
  }

  @Query(() => [VehicleWindow], { description: `Counts of reports, vehicles and routes. ${WINDOWS_NOTE}` })
  async vehicleWindows(
    @Args(() => WindowArgs) args: WindowArgs,
    @Arg("routeId", () => ID, ROUTE) routeId: string | null,
    @Ctx() context: ApiContext,
  ): Promise<VehicleWindow[]> {
    return vehicleWindows(context.lake, args.feed, await checkWindows(context, args), routeId);
  }

  @Query(() => [RankedVehicle], {
    description:
      "Transit and road vehicles by the distance that they travelled in the range, ties included. GPS positions are " +
      "joined by straight lines, leaving out jumps faster than 120 m/s.",
  })
  async longestTrips(@Args(() => RankingArgs) args: RankingArgs, @Ctx() context: ApiContext): Promise<RankedVehicle[]> {
    return longestTrips(context.lake, await checkRanking(context, args));
  }

  @Query(() => VehiclePage, { description: "One transit vehicle's reports, in time order." })
  async vehicleTrack(
    @Args(() => PageArgs) args: PageArgs,
    @Arg("vehicleId", () => ID, { description: "The vehicle." }) vehicleId: string,
    @Ctx() context: ApiContext,
  ): Promise<VehiclePage> {
    await checkPage(context, args);
    return vehicleReports(
      context.lake,
      { feed: args.feed, range: args.range, equals: { vehicle_id: vehicleId } },
      args,
    );
  }

  @Query(() => VehiclePage, { description: "The raw reports of transit vehicles." })
  async vehicleObservations(
    @Args(() => PageArgs) args: PageArgs,
    @Arg("routeId", () => ID, ROUTE) routeId: string | null,
    @Arg("tripId", () => ID, { nullable: true, description: "Only reports of this trip." }) tripId: string | null,
    @Ctx() context: ApiContext,
  ): Promise<VehiclePage> {
    await checkPage(context, args);
    const equals = { route_id: routeId, trip_id: tripId };
    return vehicleReports(context.lake, { feed: args.feed, range: args.range, equals }, args);
  }

  @Subscription(() => [Vehicle], {
    name: "vehicles",
    description:
      "The current vehicles first, then batches of those that changed. A slow client gets each vehicle's latest " +
      "state, not a backlog.",
    async subscribe({ args, context }: SubscribeResolverData<unknown, VehicleFilterArgs, ApiContext>) {
      await checkFeed(context, args.feed);
      checkBox(args.within);
      return watchVehicles(context.lake, context.live, args.feed, args);
    },
  })
  liveVehicles(@Root() vehicles: Vehicle[], @Args(() => VehicleFilterArgs) _args: VehicleFilterArgs): Vehicle[] {
    return vehicles;
  }

  @Subscription(() => [RouteReportCount], {
    description: "Reports per route and window, as they arrive.",
    async subscribe({
      args,
      context,
    }: SubscribeResolverData<unknown, LiveWindowArgs & { routeId?: string }, ApiContext>) {
      const options = await checkLiveWindows(context, args);
      return watchWindows(context.lake, context.live, routeReportCounts, { ...options, group: args.routeId });
    },
  })
  routeReportCounts(
    @Root() events: { row: RouteReportCount }[],
    @Args(() => LiveWindowArgs) _args: LiveWindowArgs,
    @Arg("routeId", () => ID, ROUTE) _routeId: string | null,
  ): RouteReportCount[] {
    return events.map(({ row }) => row);
  }
}
