import { Arg, Args, Ctx, Query, Resolver } from "type-graphql";
import { weatherAt, weatherFeedOf, weatherHistogram } from "../analytics/weather/observations.js";
import { weatherWindows } from "../analytics/weather/weather-windows.js";
import { FeedArgs, WINDOWS_NOTE, WindowArgs } from "../schema/common.js";
import { Histogram, HistogramArgs } from "../schema/histograms.js";
import { DateTime, Duration } from "../schema/scalars.js";
import { WeatherObservation, WeatherVariable, WeatherWindow } from "../schema/weather.js";
import { checkFeed, checkWindows } from "./arguments.js";
import type { ApiContext } from "./context.js";
import { checkHistogram } from "./histograms.js";

const WHOSE = "`feed` is a weather feed, or one whose `weather` setting names one.";

@Resolver()
export class WeatherResolver {
  @Query(() => WeatherObservation, {
    nullable: true,
    description: `The last observation at \`at\`, if it is no older than \`maxAge\`. ${WHOSE}`,
  })
  async weather(
    @Args(() => FeedArgs) { feed }: FeedArgs,
    @Arg("at", () => DateTime, { nullable: true, description: "Default: now." }) at: number | null,
    @Arg("maxAge", () => Duration, { nullable: true, description: "Default: 3h." }) maxAge: number | null,
    @Ctx() context: ApiContext,
  ): Promise<WeatherObservation | null> {
    const { lake, config } = context;
    await checkFeed(context, feed);
    return weatherAt(lake, weatherFeedOf(config, feed), at ?? lake.clock(), maxAge ?? undefined);
  }

  @Query(() => [WeatherWindow], { description: `Observed weather. ${WHOSE} ${WINDOWS_NOTE}` })
  async weatherWindows(@Args(() => WindowArgs) args: WindowArgs, @Ctx() context: ApiContext): Promise<WeatherWindow[]> {
    return weatherWindows(context.lake, weatherFeedOf(context.config, args.feed), await checkWindows(context, args));
  }

  @Query(() => Histogram, { description: `The spread of one variable over the observations in the range. ${WHOSE}` })
  async weatherHistogram(
    @Args(() => HistogramArgs) args: HistogramArgs,
    @Arg("variable", () => WeatherVariable, { description: "What to count." }) variable: keyof typeof WeatherVariable,
    @Ctx() context: ApiContext,
  ): Promise<Histogram> {
    await checkHistogram(context, args);
    const feed = weatherFeedOf(context.config, args.feed);
    return weatherHistogram(context.lake, { feed, range: args.range, variable }, args);
  }
}
