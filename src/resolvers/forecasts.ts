import { Arg, Args, Ctx, ID, Query, Resolver } from "type-graphql";
import { predictAvailability } from "../ml/availability/model.js";
import { predictDelayFlags } from "../ml/delay-flag/model.js";
import { predictEmissions } from "../ml/emission/model.js";
import { describeHotspots } from "../ml/hotspots/describe.js";
import { predictUtilisation } from "../ml/utilisation/model.js";
import { FeedArgs, TimeRange } from "../schema/common.js";
import {
  AvailabilityPrediction,
  DelayFlagArgs,
  DelayFlagPrediction,
  EmissionArgs,
  EmissionPrediction,
  Hotspot,
  UtilisationPrediction,
  WeatherScenario,
} from "../schema/forecasts.js";
import { DateTime } from "../schema/scalars.js";
import { badArgument, checkFeed, checkRange } from "./arguments.js";
import type { ApiContext } from "./context.js";

/** Wide enough for any weather on Earth, and narrow enough to catch Kelvin. */
const WEATHER_LIMITS = {
  temperatureC: [-90, 60],
  windSpeedMps: [0, 120],
  precipitationMmPerHour: [0, 500],
  cloudCoverPercent: [0, 100],
} as const;

function checkScenario(weather: WeatherScenario | null | undefined): void {
  for (const [name, [least, most]] of Object.entries(WEATHER_LIMITS)) {
    const value = weather?.[name as keyof WeatherScenario] ?? least;
    if (value < least || value > most) throw badArgument(`\`weather.${name}\` is ${value}. Give ${least} to ${most}.`);
  }
}

@Resolver()
export class ForecastResolver {
  @Query(() => DelayFlagPrediction, {
    description:
      "The chance that a train is flagged as delayed. What is left out, or new to the model, counts as unknown.",
  })
  async predictDelayFlag(
    @Args(() => DelayFlagArgs) { feed, at, ...train }: DelayFlagArgs,
    @Ctx() context: ApiContext,
  ): Promise<DelayFlagPrediction> {
    await checkFeed(context, feed);
    return (await predictDelayFlags(context.lake, feed, [{ ...train, at: at ?? context.lake.clock() }]))[0]!;
  }

  @Query(() => UtilisationPrediction, {
    description: "A bike system's mean utilisation in an hour, from the samples before that hour and its weather.",
  })
  async predictUtilisation(
    @Args(() => FeedArgs) { feed }: FeedArgs,
    @Arg("time", () => DateTime, {
      nullable: true,
      description: "An instant in the hour to predict. Default: the hour after the newest sample's.",
    })
    time: number | null,
    @Arg("weather", () => WeatherScenario, { nullable: true, description: "What if the weather were this?" })
    weather: WeatherScenario | null,
    @Ctx() context: ApiContext,
  ): Promise<UtilisationPrediction> {
    await checkFeed(context, feed);
    checkScenario(weather);
    return predictUtilisation(context.lake, feed, { time, weather });
  }

  @Query(() => [AvailabilityPrediction], { description: "Each installed station's bikes in an hour, by station id." })
  async predictAvailability(
    @Args(() => FeedArgs) { feed }: FeedArgs,
    @Arg("stationId", () => ID, { nullable: true, description: "Only this station." }) stationId: string | null,
    @Arg("at", () => DateTime, {
      nullable: true,
      description: "Start from the last snapshot by then, and use nothing later. Default: the newest snapshot.",
    })
    at: number | null,
    @Ctx() context: ApiContext,
  ): Promise<AvailabilityPrediction[]> {
    await checkFeed(context, feed);
    return predictAvailability(context.lake, feed, at, stationId);
  }

  @Query(() => [EmissionPrediction], {
    description: "A vehicle's emission rates. Give every measurement that the feed has: one left out is only guessed.",
  })
  async predictEmission(
    @Args(() => EmissionArgs) { feed, pollutant, ...state }: EmissionArgs,
    @Ctx() context: ApiContext,
  ): Promise<EmissionPrediction[]> {
    await checkFeed(context, feed);
    if (pollutant === "FUEL") throw badArgument("Fuel is what emissions are predicted from. Ask for a pollutant.");
    if (Object.values(state).every((value) => typeof value !== "number")) {
      throw badArgument("Give `speed`, `fuelMgPerSecond`, `electricityWhPerSecond` or `noiseDb`; best, all of them.");
    }
    return predictEmissions(context.lake, feed, state, pollutant);
  }

  @Query(() => [Hotspot], { description: "The clusters of the serving HOTSPOTS model, largest first." })
  async hotspots(
    @Args(() => FeedArgs) { feed }: FeedArgs,
    @Arg("range", () => TimeRange, {
      nullable: true,
      description: "The positions to count. The centres stay as they are. Default: those that the model learnt from.",
    })
    range: TimeRange | null,
    @Ctx() context: ApiContext,
  ): Promise<Hotspot[]> {
    await checkFeed(context, feed);
    if (range) checkRange(range);
    return describeHotspots(context.lake, feed, range);
  }
}
