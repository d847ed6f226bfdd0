import { Arg, Args, Ctx, ID, Query, Resolver } from "type-graphql";
import { nearest } from "../analytics/nearest.js";
import { routeWindows } from "../analytics/transit/route-windows.js";
import { isWithin } from "../base/geo.js";
import { BoundingBox, WINDOWS_NOTE, WindowArgs } from "../schema/common.js";
import { NearestArgs } from "../schema/places.js";
import { DateTime } from "../schema/scalars.js";
import {
  ACTIVE_ONLY,
  Alert,
  NETWORK_AT,
  NearbyStop,
  NetworkArgs,
  Route,
  RouteWindow,
  Stop,
} from "../schema/transit.js";
import { checkBox, checkWindows } from "./arguments.js";
import type { ApiContext } from "./context.js";
import { checkNearest } from "./places.js";
import { counted, graphOf } from "./transit-graph.js";

@Resolver()
export class TransitResolver {
  @Query(() => [Route], {
    description:
      "The timetable's routes, and those that reports named in the last recorded week. By name: 2 before 10.",
  })
  async routes(@Args(() => NetworkArgs) args: NetworkArgs, @Ctx() context: ApiContext): Promise<Route[]> {
    return counted(context, await (await graphOf(context, args)).routes());
  }

  @Query(() => Route, { nullable: true, description: "One of `routes`; null when there is none with the id." })
  async route(
    @Args(() => NetworkArgs) args: NetworkArgs,
    @Arg("id", () => ID, { description: "The route." }) id: string,
    @Ctx() context: ApiContext,
  ): Promise<Route | null> {
    return (await graphOf(context, args)).findRoute(id);
  }

  @Query(() => [Stop], { description: "The timetable's stops and stations, without entrances. By id." })
  async stops(
    @Args(() => NetworkArgs) args: NetworkArgs,
    @Arg("within", () => BoundingBox, { nullable: true, description: "Only stops in this area." })
    within: BoundingBox | null,
    @Ctx() context: ApiContext,
  ): Promise<Stop[]> {
    checkBox(within);
    const stops = (await graphOf(context, args)).stops();
    return counted(context, within ? stops.filter((stop) => isWithin(within, stop.latitude, stop.longitude)) : stops);
  }

  @Query(() => Stop, { nullable: true, description: "One stop; null when the timetable has none with the id." })
  async stop(
    @Args(() => NetworkArgs) args: NetworkArgs,
    @Arg("id", () => ID, { description: "The stop." }) id: string,
    @Ctx() context: ApiContext,
  ): Promise<Stop | null> {
    return (await graphOf(context, args)).findStop(id);
  }

  @Query(() => [NearbyStop], { description: "The stops and stations nearest to a point, the nearest first." })
  async nearestStops(
    @Args(() => NearestArgs) args: NearestArgs,
    @Arg("at", () => DateTime, NETWORK_AT) at: number | null,
    @Ctx() context: ApiContext,
  ): Promise<NearbyStop[]> {
    await checkNearest(context, args);
    const stops = (await graphOf(context, { feed: args.feed, at })).stops();
    return counted(context, nearest(stops, args)).map(({ place, distance }) => ({ stop: place, distance }));
  }

  @Query(() => [Alert], { description: "The service alerts that the feed listed at `at`. By id." })
  async alerts(
    @Args(() => NetworkArgs) args: NetworkArgs,
    @Arg("routeId", () => ID, { nullable: true, description: "Only those about this route." }) routeId: string | null,
    @Arg("stopId", () => ID, { nullable: true, description: "Only those about this stop." }) stopId: string | null,
    @Arg("activeOnly", () => Boolean, ACTIVE_ONLY) activeOnly: boolean,
    @Ctx() context: ApiContext,
  ): Promise<Alert[]> {
    return counted(context, await (await graphOf(context, args)).alertsAbout({ routeId, stopId, activeOnly }));
  }

  @Query(() => [RouteWindow], {
    description: `Counts of vehicles or trains, and of delay flags, with a row for each route. ${WINDOWS_NOTE}`,
  })
  async routeWindows(
    @Args(() => WindowArgs) args: WindowArgs,
    @Arg("routeId", () => ID, { nullable: true, description: "Only this route, in any letter case." })
    routeId: string | null,
    @Ctx() context: ApiContext,
  ): Promise<RouteWindow[]> {
    const windows = await checkWindows(context, args);
    return routeWindows(context.lake, args.feed, windows, { routeId, maxRows: context.config.limits.rows });
  }
}
