import { ArgsType, Field, Float, ID, Int, ObjectType, registerEnumType } from "type-graphql";
import { Window, WindowArgs } from "./common.js";
import { MeanWeather, WEATHER_VARIABLES } from "./weather.js";

@ObjectType({
  description:
    "Statistics of 100 × available bikes / capacity, with one sample per station and snapshot. A sample's time is " +
    "the snapshot's `last_updated`. Stations that are not installed, not renting, or of unknown or zero capacity " +
    "are left out.",
})
export class UtilisationWindow extends Window {
  @Field(() => Int, { description: "The samples that count." })
  samples!: number;

  @Field(() => Float, { description: "Their mean, in percent." })
  mean!: number;

  @Field(() => Float, { description: "The least, in percent." })
  min!: number;

  @Field(() => Float, { description: "The greatest, in percent. Over 100 where bikes outnumber docks." })
  max!: number;

  @Field(() => Float, { nullable: true, description: "The sample standard deviation, in points. Null for one sample." })
  stdDev!: number | null;

  @Field(() => MeanWeather, { description: "The weather in the window. Its values are null when there is none." })
  weather!: MeanWeather;
}

export const CorrelatedVariable = {
  UTILISATION: "UTILISATION",
  TEMPERATURE: "TEMPERATURE",
  WIND_SPEED: "WIND_SPEED",
  PRECIPITATION: "PRECIPITATION",
  CLOUD_COVER: "CLOUD_COVER",
  HUMIDITY: "HUMIDITY",
  PRESSURE: "PRESSURE",
} as const;
registerEnumType(CorrelatedVariable, {
  name: "CorrelatedVariable",
  description: "A row or column of a correlation matrix.",
  valuesConfig: { UTILISATION: { description: "Mean utilisation, in percent." }, ...WEATHER_VARIABLES },
});

@ObjectType({
  description: "How the means of windows vary together. Rows and columns are in the order of `variables`.",
})
export class CorrelationMatrix {
  @Field(() => [CorrelatedVariable], { description: "What is correlated; utilisation comes first." })
  variables!: (keyof typeof CorrelatedVariable)[];

  @Field(() => [[Float]], {
    nullable: "items",
    description: "Pearson's r, from -1 to 1. Null with fewer than three pairs, or when a variable never changes.",
  })
  coefficients!: (number | null)[][];

  @Field(() => [[Int]], { description: "For each coefficient, the windows in which both variables are known." })
  pairs!: number[][];
}

export const STATION = { nullable: true, description: "Only this station." };

@ArgsType()
export class UtilisationArgs extends WindowArgs {
  @Field(() => ID, STATION)
  stationId?: string | null;

  @Field(() => ID, {
    nullable: true,
    description:
      "The feed that holds the weather. Default: the one in the feed's `weather` setting, else the feed itself.",
  })
  weatherFeed?: string | null;
}
