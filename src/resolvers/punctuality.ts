import { Args, Ctx, Query, Resolver } from "type-graphql";
import type { Dimension, Dimensions } from "../analytics/delays/grouping.js";
import { headwaysBy } from "../analytics/delays/headways.js";
import { punctualityBy, punctualityWindows } from "../analytics/delays/punctuality.js";
import { withStopNames } from "../analytics/timetable/stop-names.js";
import { withinRowLimit } from "../analytics/windows.js";
import { WINDOWS_NOTE } from "../schema/common.js";
import {
  Headways,
  HourHeadways,
  HourPunctuality,
  Punctuality,
  PunctualityArgs,
  PunctualityWindow,
  PunctualityWindowArgs,
  RouteHeadways,
  RouteHourPunctuality,
  RoutePunctuality,
  StopHeadways,
  StopPunctuality,
  VisitArgs,
} from "../schema/punctuality.js";
import { badArgument, checkFeedRange, checkWindows } from "./arguments.js";
import type { ApiContext } from "./context.js";

const NARROW = "Give a `routeId` or a `stopId`.";

function checkTolerance({ earlySeconds, lateSeconds }: PunctualityArgs): void {
  if (earlySeconds >= 0 && lateSeconds >= 0) return;
  throw badArgument("`earlySeconds` and `lateSeconds` are lengths of time. Give 0 or more: 60 allows a minute.");
}

async function punctuality<D extends Dimension>(
  context: ApiContext,
  args: PunctualityArgs,
  by: readonly D[],
): Promise<(Pick<Dimensions, D> & Punctuality)[]> {
  const { rows } = context.config.limits;
  await checkFeedRange(context, args);
  checkTolerance(args);
  return withinRowLimit(await punctualityBy(context.lake, args, by, rows + 1), rows, NARROW);
}

async function headways<D extends Dimension>(
  context: ApiContext,
  args: VisitArgs,
  by: readonly D[],
): Promise<(Pick<Dimensions, D> & Headways)[]> {
  const { rows } = context.config.limits;
  await checkFeedRange(context, args);
  return withinRowLimit(await headwaysBy(context.lake, args, by, rows + 1), rows, NARROW);
}

@Resolver()
export class PunctualityResolver {
  @Query(() => Punctuality, { description: "Stop visits whose actual time lies in the range, against the timetable." })
  async punctuality(
    @Args(() => PunctualityArgs) args: PunctualityArgs,
    @Ctx() context: ApiContext,
  ): Promise<Punctuality> {
    return (await punctuality(context, args, []))[0]!;
  }

  @Query(() => [RoutePunctuality], { description: "`punctuality` for each route with visits, by id." })
  async punctualityByRoute(
    @Args(() => PunctualityArgs) args: PunctualityArgs,
    @Ctx() context: ApiContext,
  ): Promise<RoutePunctuality[]> {
    return punctuality(context, args, ["routeId"]);
  }

  @Query(() => [StopPunctuality], { description: "`punctuality` for each stop with visits, by id." })
  async punctualityByStop(
    @Args(() => PunctualityArgs) args: PunctualityArgs,
    @Ctx() context: ApiContext,
  ): Promise<StopPunctuality[]> {
    return withStopNames(context.lake, args, await punctuality(context, args, ["stopId"]));
  }

  @Query(() => [HourPunctuality], {
    description: "`punctuality` for each local hour of the day with visits, in order.",
  })
  async punctualityByHour(
    @Args(() => PunctualityArgs) args: PunctualityArgs,
    @Ctx() context: ApiContext,
  ): Promise<HourPunctuality[]> {
    return punctuality(context, args, ["hour"]);
  }

  @Query(() => [RouteHourPunctuality], {
    description: "`punctuality` for each route and local hour with visits, in that order.",
  })
  async punctualityByRouteAndHour(
    @Args(() => PunctualityArgs) args: PunctualityArgs,
    @Ctx() context: ApiContext,
  ): Promise<RouteHourPunctuality[]> {
    return punctuality(context, args, ["routeId", "hour"]);
  }

  @Query(() => [PunctualityWindow], { description: `Punctuality over time. ${WINDOWS_NOTE}` })
  async punctualityWindows(
    @Args(() => PunctualityWindowArgs) args: PunctualityWindowArgs,
    @Ctx() context: ApiContext,
  ): Promise<PunctualityWindow[]> {
    checkTolerance(args);
    return punctualityWindows(context.lake, args, await checkWindows(context, args));
  }

  @Query(() => Headways, {
    description: "The gaps between vehicles that ended in the range, with bunching and excess wait.",
  })
  async headways(@Args(() => VisitArgs) args: VisitArgs, @Ctx() context: ApiContext): Promise<Headways> {
    return (await headways(context, args, []))[0]!;
  }

  @Query(() => [RouteHeadways], { description: "`headways` for each route, by id." })
  async headwaysByRoute(@Args(() => VisitArgs) args: VisitArgs, @Ctx() context: ApiContext): Promise<RouteHeadways[]> {
    return headways(context, args, ["routeId"]);
  }

  @Query(() => [StopHeadways], {
    description: "`headways` for each route, direction and stop, in the order of travel.",
  })
  async headwaysByStop(@Args(() => VisitArgs) args: VisitArgs, @Ctx() context: ApiContext): Promise<StopHeadways[]> {
    return withStopNames(context.lake, args, await headways(context, args, ["routeId", "directionId", "stopId"]));
  }

  @Query(() => [HourHeadways], { description: "`headways` for each local hour of the day, in order." })
  async headwaysByHour(@Args(() => VisitArgs) args: VisitArgs, @Ctx() context: ApiContext): Promise<HourHeadways[]> {
    return headways(context, args, ["hour"]);
  }
}
