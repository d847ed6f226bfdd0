import { Field, Float, Int, ObjectType, registerEnumType } from "type-graphql";
import { DateTime } from "./scalars.js";

export const WeatherVariable = {
  TEMPERATURE: "TEMPERATURE",
  WIND_SPEED: "WIND_SPEED",
  WIND_DIRECTION: "WIND_DIRECTION",
  PRECIPITATION: "PRECIPITATION",
  CLOUD_COVER: "CLOUD_COVER",
  HUMIDITY: "HUMIDITY",
  PRESSURE: "PRESSURE",
} as const;

export const WEATHER_VARIABLES = {
  TEMPERATURE: { description: "Air temperature, °C." },
  WIND_SPEED: { description: "Wind speed, metres per second." },
  WIND_DIRECTION: { description: "Where the wind comes from, in degrees clockwise from north." },
  PRECIPITATION: { description: "The rate of rain and snow, in millimetres of water per hour." },
  CLOUD_COVER: { description: "The share of the sky under cloud, 0 to 100." },
  HUMIDITY: { description: "Relative humidity, 0 to 100." },
  PRESSURE: { description: "Air pressure at sea level, hPa." },
};

registerEnumType(WeatherVariable, {
  name: "WeatherVariable",
  description: "One measure of the weather.",
  valuesConfig: WEATHER_VARIABLES,
});

@ObjectType()
abstract class Weather {
  @Field(() => Float, { nullable: true, ...WEATHER_VARIABLES.TEMPERATURE })
  temperatureC!: number | null;

  @Field(() => Float, { nullable: true, ...WEATHER_VARIABLES.WIND_SPEED })
  windSpeedMps!: number | null;

  @Field(() => Float, { nullable: true, ...WEATHER_VARIABLES.WIND_DIRECTION })
  windDirectionDegrees!: number | null;

  @Field(() => Float, { nullable: true, ...WEATHER_VARIABLES.PRECIPITATION })
  precipitationMmPerHour!: number | null;

  @Field(() => Float, { nullable: true, ...WEATHER_VARIABLES.CLOUD_COVER })
  cloudCoverPercent!: number | null;

  @Field(() => Float, { nullable: true, ...WEATHER_VARIABLES.HUMIDITY })
  humidityPercent!: number | null;

  @Field(() => Float, { nullable: true, ...WEATHER_VARIABLES.PRESSURE })
  pressureHpa!: number | null;
}

@ObjectType({ description: "The weather as a provider observed it at one instant." })
export class WeatherObservation extends Weather {
  @Field(() => DateTime, { description: "The instant that the values describe." })
  observedAt!: number;

  @Field(() => String, { nullable: true, description: "The provider's words for the conditions." })
  summary!: string | null;

  @Field(() => String, { description: "`openweather`, `meteosource` or `open-meteo`." })
  provider!: string;
}

const MEANS =
  "Each value is the mean of the observations; forecasts don't count. The wind's direction is that of the sum of " +
  "its unit vectors, calms aside, so 350° and 10° give 0°.";

@ObjectType({
  description:
    `The weather of a window. ${MEANS} A window without an observation takes the last one before it, if it ends ` +
    "within an hour of that; otherwise every value is null.",
})
export class MeanWeather extends Weather {
  @Field(() => Int, { description: "The observations inside the window." })
  observations!: number;
}

@ObjectType({ description: `The weather in one window. ${MEANS}` })
export class WeatherWindow extends MeanWeather {
  @Field(() => DateTime, { description: "The window's first instant." })
  start!: number;

  @Field(() => DateTime, { description: "The instant after its last." })
  end!: number;

  @Field(() => Float, { nullable: true, description: "The lowest temperature, °C." })
  minTemperatureC!: number | null;

  @Field(() => Float, { nullable: true, description: "The highest temperature, °C." })
  maxTemperatureC!: number | null;

  @Field(() => Float, { nullable: true, description: "The highest wind speed, metres per second." })
  maxWindSpeedMps!: number | null;

  @Field(() => Float, { nullable: true, description: "The highest rate of rain and snow, millimetres per hour." })
  maxPrecipitationMmPerHour!: number | null;
}
