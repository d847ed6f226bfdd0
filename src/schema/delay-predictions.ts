import { ArgsType, Field, Float, ID, Int, ObjectType } from "type-graphql";
import { FeedArgs } from "./common.js";
import { DateTime, Duration } from "./scalars.js";
import { TripCall } from "./trips.js";

@ObjectType({
  description: "When a trip is expected at a stop. At its first stop, the times are those of its departure.",
})
export class DelayPrediction extends TripCall {
  @Field(() => String, { nullable: true, description: "The destination shown to riders." })
  headsign!: string | null;

  @Field(() => ID, { nullable: true, description: "The vehicle. Null while none reports the trip." })
  vehicleId!: string | null;

  @Field(() => DateTime, { description: "The timetable's time." })
  scheduledArrival!: number;

  @Field(() => DateTime, { description: "`scheduledArrival` plus `delaySeconds`." })
  predictedArrival!: number;

  @Field(() => Float, { description: "The expected delay in seconds. Negative is early." })
  delaySeconds!: number;

  @Field(() => Float, { description: "The delay should fall between this and `highSeconds` in 80% of cases." })
  lowSeconds!: number;

  @Field(() => Float, { description: "The upper end of that interval, in seconds." })
  highSeconds!: number;

  @Field(() => Float, { description: "Chance of arriving more than 300 s late, 0 to 1." })
  lateProbability!: number;

  @Field(() => DateTime, {
    nullable: true,
    description: "The time of the report that it starts from. Null while no vehicle reports the trip.",
  })
  asOf!: number | null;

  @Field(() => String, {
    description:
      "The serving model's algorithm; `no-change` before any training; `timetable` for a trip without reports.",
  })
  algorithm!: string;

  @Field(() => Int, {
    nullable: true,
    description: "The serving model's version. Null before any training, when the interval is assumed, not measured.",
  })
  modelVersion!: number | null;
}

@ArgsType()
export class TripArgs extends FeedArgs {
  @Field(() => ID, { description: "The trip's id, as `Vehicle.tripId` or `DelayPrediction.tripId` gives it." })
  tripId!: string;
}

@ArgsType()
export class ArrivalsArgs extends FeedArgs {
  @Field(() => ID, { description: "A stop, or a station for all its stops." })
  stopId!: string;

  @Field(() => ID, { nullable: true, description: "Only this route." })
  routeId?: string | null;

  @Field(() => Duration, { nullable: true, description: "How far ahead to look, up to 24h. Default: 1h." })
  within?: number | null;

  @Field(() => Int, { defaultValue: 10, description: "The most arrivals to list." })
  first!: number;
}
