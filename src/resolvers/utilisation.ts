import { Arg, Args, Ctx, ID, Query, Resolver } from "type-graphql";
import { correlationMatrix } from "../analytics/bikes/correlation.js";
import { utilisationHistogram, utilisationWindows } from "../analytics/bikes/utilisation.js";
import { weatherFeedOf } from "../analytics/weather/observations.js";
import { withWeather } from "../analytics/weather/weather-windows.js";
import { WINDOWS_NOTE } from "../schema/common.js";
import { Histogram, HistogramArgs } from "../schema/histograms.js";
import { Duration } from "../schema/scalars.js";
import { CorrelationMatrix, STATION, UtilisationArgs, UtilisationWindow } from "../schema/utilisation.js";
import { checkFeed, checkWindows } from "./arguments.js";
import type { ApiContext } from "./context.js";
import { checkHistogram } from "./histograms.js";

@Resolver()
export class UtilisationResolver {
  @Query(() => [UtilisationWindow], { description: `How full bike stations were, with the weather. ${WINDOWS_NOTE}` })
  async utilisationWindows(
    @Args(() => UtilisationArgs) args: UtilisationArgs,
    @Ctx() context: ApiContext,
  ): Promise<UtilisationWindow[]> {
    const { lake, config } = context;
    const windows = await checkWindows(context, args);
    if (typeof args.weatherFeed === "string") await checkFeed(context, args.weatherFeed);
    const rows = await utilisationWindows(lake, args.feed, windows, args.stationId);
    return withWeather(lake, args.weatherFeed ?? weatherFeedOf(config, args.feed), windows, rows);
  }

  @Query(() => CorrelationMatrix, {
    description: "Correlations between utilisation and the weather, over the windows that `utilisationWindows` gives.",
  })
  async utilisationCorrelations(
    @Args(() => UtilisationArgs) args: UtilisationArgs,
    @Ctx() context: ApiContext,
  ): Promise<CorrelationMatrix> {
    return correlationMatrix(await this.utilisationWindows(args, context));
  }

  @Query(() => Histogram, { description: "The spread of utilisation, in percent, over the samples in the range." })
  async utilisationHistogram(
    @Args(() => HistogramArgs) args: HistogramArgs,
    @Arg("stationId", () => ID, STATION) stationId: string | null,
    @Arg("size", () => Duration, { nullable: true, description: "Count the means of windows of this length instead." })
    size: number | null | undefined,
    @Ctx() context: ApiContext,
  ): Promise<Histogram> {
    const { feed, range } = args;
    await checkHistogram(context, args);
    const windows = typeof size === "number" ? await checkWindows(context, { feed, range, size }) : undefined;
    return utilisationHistogram(context.lake, { feed, range, stationId }, args, windows);
  }
}
