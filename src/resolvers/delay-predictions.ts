import { Arg, Args, Ctx, Query, Resolver, Root, type SubscribeResolverData, Subscription } from "type-graphql";
import { DAY, HOUR } from "../base/time.js";
import { type ArrivalsFilter, predictDelay, upcomingArrivals } from "../ml/arrival-delay/queries.js";
import { watchPredictions } from "../ml/arrival-delay/watch.js";
import { ArrivalsArgs, DelayPrediction, TripArgs } from "../schema/delay-predictions.js";
import { DateTime } from "../schema/scalars.js";
import { badArgument, checkCount, checkFeed } from "./arguments.js";
import type { ApiContext } from "./context.js";

const AT = { nullable: true, description: "Only what was known at this instant is used. Default: now." };

async function checkArrivals(context: ApiContext, args: ArrivalsArgs): Promise<Omit<ArrivalsFilter, "at">> {
  const { feed, stopId, routeId, first } = args;
  const withinMs = args.within ?? HOUR;
  await checkFeed(context, feed);
  checkCount(context, "first", first);
  if (withinMs <= 0 || withinMs > DAY) throw badArgument('`within` must be over zero and at most "24h".');
  return { feed, stopId, routeId, first, withinMs };
}

@Resolver()
export class DelayPredictionResolver {
  @Query(() => [DelayPrediction], {
    description:
      "A trip's remaining stops, predicted only from what was known at `at` (default: now). Empty once the trip has " +
      "ended, and until an hour before it starts.",
  })
  async predictDelay(
    @Args(() => TripArgs) { feed, tripId }: TripArgs,
    @Arg("at", () => DateTime, AT) at: number | null,
    @Ctx() context: ApiContext,
  ): Promise<DelayPrediction[]> {
    await checkFeed(context, feed);
    return predictDelay(context.lake, feed, tripId, at ?? context.lake.clock());
  }

  @Query(() => [DelayPrediction], { description: "The next vehicles at a stop, soonest first." })
  async upcomingArrivals(
    @Args(() => ArrivalsArgs) args: ArrivalsArgs,
    @Arg("at", () => DateTime, AT) at: number | null,
    @Ctx() context: ApiContext,
  ): Promise<DelayPrediction[]> {
    return upcomingArrivals(context.lake, { ...(await checkArrivals(context, args)), at: at ?? context.lake.clock() });
  }

  @Subscription(() => [DelayPrediction], {
    name: "predictDelay",
    description: "A trip's remaining stops now, and the whole list again whenever it changes.",
    async subscribe({ args: { feed, tripId }, context }: SubscribeResolverData<unknown, TripArgs, ApiContext>) {
      const { lake, live } = context;
      await checkFeed(context, feed);
      return watchPredictions(lake, live, {
        feed,
        name: `trip ${tripId}`,
        answerAt: (at) => predictDelay(lake, feed, tripId, at),
      });
    },
  })
  liveDelay(@Root() predictions: DelayPrediction[], @Args(() => TripArgs) _args: TripArgs): DelayPrediction[] {
    return predictions;
  }

  @Subscription(() => [DelayPrediction], {
    name: "upcomingArrivals",
    description: "The next vehicles at a stop now, and the whole list again whenever it changes.",
    async subscribe({ args, context }: SubscribeResolverData<unknown, ArrivalsArgs, ApiContext>) {
      const { lake, live } = context;
      const filter = await checkArrivals(context, args);
      const name = `stop ${JSON.stringify(filter)}`;
      return watchPredictions(lake, live, {
        feed: args.feed,
        name,
        answerAt: (at) => upcomingArrivals(lake, { ...filter, at }),
      });
    },
  })
  liveArrivals(@Root() arrivals: DelayPrediction[], @Args(() => ArrivalsArgs) _args: ArrivalsArgs): DelayPrediction[] {
    return arrivals;
  }
}
