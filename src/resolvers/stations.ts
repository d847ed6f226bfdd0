import { Arg, Args, Ctx, ID, Query, Resolver, Root, type SubscribeResolverData, Subscription } from "type-graphql";
import { stationAvailability } from "../analytics/bikes/availability.js";
import { freeVehiclesAt } from "../analytics/bikes/free-vehicles.js";
import { stationMatcher, watchStations } from "../analytics/bikes/live-stations.js";
import { type Moment, nearestStations, stationHistory, stationsAt } from "../analytics/bikes/stations.js";
import { withinRowLimit } from "../analytics/windows.js";
import { BoundingBox, PageArgs, RangeArgs } from "../schema/common.js";
import { Duration } from "../schema/scalars.js";
import {
  FreeVehicle,
  NearbyStation,
  NearestStationsArgs,
  SnapshotArgs,
  Station,
  StationAvailability,
  StationFilterArgs,
  StationStatusPage,
  StationsArgs,
} from "../schema/stations.js";
import { STATION } from "../schema/utilisation.js";
import { badArgument, checkBox, checkFeed, checkFeedRange, checkPage } from "./arguments.js";
import type { ApiContext } from "./context.js";
import { checkNearest } from "./places.js";

function momentOf({ lake }: ApiContext, { at, maxAge }: SnapshotArgs): Moment {
  return { at: at ?? lake.clock(), maxAgeMs: maxAge };
}

function allStations(context: ApiContext, args: SnapshotArgs): Promise<Station[]> {
  return context.once(JSON.stringify(["stations", args.feed, args.at, args.maxAge]), async () => {
    await checkFeed(context, args.feed);
    return stationsAt(context.lake, args.feed, momentOf(context, args));
  });
}

@Resolver()
export class StationResolver {
  @Query(() => [Station], { description: "Bike stations with their last known state at `at`. By id." })
  async stations(@Args(() => StationsArgs) args: StationsArgs, @Ctx() context: ApiContext): Promise<Station[]> {
    checkBox(args.within);
    const found = (await allStations(context, args)).filter(stationMatcher(args));
    return withinRowLimit(found, context.config.limits.rows, "Give an area, or `stationIds`.");
  }

  @Query(() => Station, { nullable: true, description: "One bike station; null when the feed has none with the id." })
  async station(
    @Args(() => SnapshotArgs) args: SnapshotArgs,
    @Arg("id", () => ID, { description: "The station." }) id: string,
    @Ctx() context: ApiContext,
  ): Promise<Station | null> {
    return (await allStations(context, args)).find((station) => station.id === id) ?? null;
  }

  @Query(() => [NearbyStation], { description: "The bike stations nearest to a point, the nearest first." })
  async nearestStations(
    @Args(() => NearestStationsArgs) args: NearestStationsArgs,
    @Ctx() context: ApiContext,
  ): Promise<NearbyStation[]> {
    await checkNearest(context, args);
    return nearestStations(await allStations(context, args), args);
  }

  @Query(() => StationStatusPage, { description: "One bike station's states, in time order." })
  async stationHistory(
    @Args(() => PageArgs) args: PageArgs,
    @Arg("stationId", () => ID, { description: "The station." }) stationId: string,
    @Ctx() context: ApiContext,
  ): Promise<StationStatusPage> {
    await checkPage(context, args);
    return stationHistory(context.lake, { feed: args.feed, range: args.range, stationId }, args);
  }

  @Query(() => [StationAvailability], {
    description: "The share of time that each bike station was empty, full or closed. By id.",
  })
  async stationAvailability(
    @Args(() => RangeArgs) args: RangeArgs,
    @Arg("stationId", () => ID, STATION) stationId: string | null,
    @Arg("maxGap", () => Duration, {
      nullable: true,
      description:
        "Time between two samples that are further apart than this doesn't count. Default: three times the feed's " +
        "usual interval, but from 15m to 3h.",
    })
    maxGapMs: number | null,
    @Ctx() context: ApiContext,
  ): Promise<StationAvailability[]> {
    await checkFeedRange(context, args);
    if (maxGapMs === 0) throw badArgument('`maxGap` is zero. Give a length of time such as "15m".');
    return stationAvailability(context.lake, { ...args, stationId }, { maxGapMs, maxRows: context.config.limits.rows });
  }

  @Query(() => [FreeVehicle], { description: "The free-floating vehicles of the newest snapshot at `at`. By id." })
  async freeVehicles(
    @Args(() => SnapshotArgs) args: SnapshotArgs,
    @Arg("within", () => BoundingBox, { nullable: true, description: "Only vehicles in this area." })
    within: BoundingBox | null,
    @Ctx() context: ApiContext,
  ): Promise<FreeVehicle[]> {
    await checkFeed(context, args.feed);
    checkBox(within);
    const found = await freeVehiclesAt(context.lake, args.feed, momentOf(context, args), within);
    return withinRowLimit(found, context.config.limits.rows, "Give a smaller area.");
  }

  @Subscription(() => [Station], {
    name: "stations",
    description:
      "The current bike stations first, then batches of those whose counts, flags or details changed. A slow client " +
      "gets each station's latest state, not a backlog.",
    async subscribe({ args, context }: SubscribeResolverData<unknown, StationFilterArgs, ApiContext>) {
      await checkFeed(context, args.feed);
      checkBox(args.within);
      return watchStations(context.lake, context.live, args.feed, args);
    },
  })
  liveStations(@Root() stations: Station[], @Args(() => StationFilterArgs) _args: StationFilterArgs): Station[] {
    return stations;
  }
}
