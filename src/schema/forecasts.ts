import { ArgsType, Field, Float, ID, InputType, Int, ObjectType } from "type-graphql";
import type { SavedModel } from "../ml/models/saved.js";
import { FeedArgs, Window } from "./common.js";
import { EmissionTotals, Pollutant } from "./emissions.js";
import { Model } from "./models.js";
import { DateTime } from "./scalars.js";

@ArgsType()
export class DelayFlagArgs extends FeedArgs {
  @Field(() => ID, { nullable: true, description: "The train's route." })
  routeId?: string | null;

  @Field(() => ID, { nullable: true, description: "Its run number, which is its vehicle id." })
  run?: string | null;

  @Field(() => String, { nullable: true, description: "The name of its destination." })
  destination?: string | null;

  @Field(() => ID, { nullable: true, description: "The station that it is heading for." })
  nextStationId?: string | null;

  @Field(() => DateTime, { nullable: true, description: "The time. Default: now." })
  at?: number | null;
}

@ObjectType({ description: "The chance that a train is flagged as delayed: as not having moved for long." })
export class DelayFlagPrediction {
  @Field(() => Float, { description: "The chance, 0 to 1." })
  probability!: number;

  @Field(() => Float, { description: "The share of all reports that were flagged in training, 0 to 1." })
  baseRate!: number;

  @Field(() => Model, { description: "The model that answered. It may be the baseline." })
  model!: SavedModel;
}

@InputType({ description: "Weather to suppose. A value that is left out is the recorded one." })
export class WeatherScenario {
  @Field(() => Float, { nullable: true, description: "Air temperature, °C." })
  temperatureC?: number | null;

  @Field(() => Float, { nullable: true, description: "Wind speed, m/s." })
  windSpeedMps?: number | null;

  @Field(() => Float, { nullable: true, description: "Rain and snow, as millimetres of water an hour." })
  precipitationMmPerHour?: number | null;

  @Field(() => Float, { nullable: true, description: "Share of the sky under cloud, 0 to 100." })
  cloudCoverPercent?: number | null;
}

@ObjectType({ description: "The weather that a forecast was given." })
export class AssumedWeather {
  @Field(() => Float, { nullable: true, description: "Air temperature, °C." })
  temperatureC!: number | null;

  @Field(() => Float, { nullable: true, description: "Wind speed, m/s." })
  windSpeedMps!: number | null;

  @Field(() => Float, { nullable: true, description: "Rain and snow, as millimetres of water an hour." })
  precipitationMmPerHour!: number | null;

  @Field(() => Float, { nullable: true, description: "Share of the sky under cloud, 0 to 100." })
  cloudCoverPercent!: number | null;
}

@ObjectType({ description: "A bike system's mean utilisation in one hour of the clock." })
export class UtilisationPrediction extends Window {
  @Field(() => Float, { description: "The predicted mean of 100 × available bikes / capacity." })
  mean!: number;

  @Field(() => Float, { description: "The mean of the last hour with samples before `start`: the baseline's answer." })
  lastKnownMean!: number;

  @Field(() => Int, { description: "From the start of that hour to `start`. The model's scores are for 1." })
  hoursAhead!: number;

  @Field(() => AssumedWeather, { description: "The weather that was assumed." })
  weather!: AssumedWeather;

  @Field(() => Model, { description: "The model that answered. It may be the baseline." })
  model!: SavedModel;
}

@ObjectType({ description: "A station's bikes an hour after a snapshot." })
export class AvailabilityPrediction {
  @Field(() => ID, { description: "The station." })
  stationId!: string;

  @Field(() => DateTime, { description: "The snapshot's time." })
  observedAt!: number;

  @Field(() => DateTime, { description: "The time that is predicted, an hour later." })
  dueAt!: number;

  @Field(() => Boolean, { description: "Whether it was open in the snapshot." })
  isRenting!: boolean;

  @Field(() => Int, { description: "Bikes that could be rented in the snapshot: none, if it was closed." })
  currentBikes!: number;

  @Field(() => Int, { description: "Bikes that can be rented then: as likely too many as too few." })
  bikes!: number;

  @Field(() => Float, { description: "The chance, 0 to 1, that none can be rented: the station is empty, or closed." })
  noBikeProbability!: number;

  @Field(() => Model, { description: "The model that answered. It may be the baseline." })
  model!: SavedModel;
}

@ArgsType()
export class EmissionArgs extends FeedArgs {
  @Field(() => Pollutant, { nullable: true, description: "Only this pollutant. Default: each that has a model." })
  pollutant?: keyof typeof Pollutant | null;

  @Field(() => Float, { nullable: true, description: "Metres per second." })
  speed?: number | null;

  @Field(() => Float, { nullable: true, description: "Fuel use, mg/s." })
  fuelMgPerSecond?: number | null;

  @Field(() => Float, { nullable: true, description: "Electricity use, Wh/s." })
  electricityWhPerSecond?: number | null;

  @Field(() => Float, { nullable: true, description: "Noise, dB." })
  noiseDb?: number | null;
}

@ObjectType({ description: "A vehicle's predicted rate of one pollutant." })
export class EmissionPrediction {
  @Field(() => Pollutant, { description: "The pollutant." })
  pollutant!: keyof typeof Pollutant;

  @Field(() => Float, { description: "Its rate, mg/s." })
  mgPerSecond!: number;

  @Field(() => Model, { description: "The model that answered. It may be the baseline." })
  model!: SavedModel;
}

@ObjectType({ description: "A cluster of vehicle positions: those that are nearer to its centre than to any other." })
export class Hotspot {
  @Field(() => Int, { description: "Its number within its model, from west to east." })
  id!: number;

  @Field(() => Float, {
    nullable: true,
    description: "Its centre, in degrees north. Null when the data is on a simulation's own plane.",
  })
  latitude!: number | null;

  @Field(() => Float, { nullable: true, description: "Its centre, in degrees east." })
  longitude!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: "Its centre, in metres east on a simulation's own plane. Null when the data is geographic.",
  })
  x!: number | null;

  @Field(() => Float, { nullable: true, description: "Its centre, in metres north on that plane." })
  y!: number | null;

  @Field(() => Int, { description: "Its positions." })
  reports!: number;

  @Field(() => Int, { description: "Distinct vehicles." })
  vehicles!: number;

  @Field(() => Float, { description: "Its share of all positions, 0 to 1." })
  share!: number;

  @Field(() => Float, {
    nullable: true,
    description: "Root mean square distance of its positions from the centre. Null when it has none.",
  })
  radiusMeters!: number | null;

  @Field(() => EmissionTotals, {
    nullable: true,
    description: "What was emitted there. Null unless the feed has emissions there.",
  })
  emissions!: EmissionTotals | null;
}
