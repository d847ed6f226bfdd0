import { ArgsType, Field, Float, ID, Int, ObjectType } from "type-graphql";
import { Paged, RankingArgs } from "./common.js";
import { DateTime } from "./scalars.js";
import { DatedTrip, TripCall } from "./trips.js";

@ObjectType({ description: "A vehicle's call at a stop, worked out from its positions." })
export class StopVisit extends TripCall {
  @Field(() => ID, { description: "The vehicle." })
  vehicleId!: string;

  @Field(() => DateTime, { description: "The timetable's arrival." })
  scheduledArrival!: number;

  @Field(() => DateTime, { description: "The timetable's departure." })
  scheduledDeparture!: number;

  @Field(() => DateTime, {
    nullable: true,
    description: "Interpolated between two reports. Null at a trip's first stop.",
  })
  actualArrival!: number | null;

  @Field(() => DateTime, {
    nullable: true,
    description: "Interpolated too. Null at a trip's last stop, and when it wasn't seen.",
  })
  actualDeparture!: number | null;

  @Field(() => Int, {
    description: "Seconds late on arrival; at a trip's first stop, on departure. Negative is early.",
  })
  delaySeconds!: number;

  @Field(() => DateTime, { description: "The time of the report that settled the visit." })
  knownAt!: number;
}

@ObjectType({ description: "A page of stop visits, by actual time and then by trip." })
export class StopVisitPage extends Paged {
  @Field(() => [StopVisit], { description: "The visits." })
  items!: StopVisit[];
}

@ArgsType()
export class StopLinkArgs extends RankingArgs {
  @Field(() => ID, { nullable: true, description: "Only this route's vehicles." })
  routeId?: string | null;

  @Field(() => Int, { defaultValue: 3, description: "Links with fewer passages take no part." })
  minPassages!: number;
}

@ObjectType({
  description: "The way from one stop to the next, timed from arrival to arrival, so the wait at the first counts.",
})
export class StopLink {
  @Field(() => Int, { description: "1 for the first. Links that tie share a rank." })
  rank!: number;

  @Field(() => ID, { description: "The stop where it starts." })
  fromStopId!: string;

  @Field(() => String, { nullable: true, description: "That stop's name." })
  fromStopName!: string | null;

  @Field(() => ID, { description: "The stop where it ends." })
  toStopId!: string;

  @Field(() => String, { nullable: true, description: "That stop's name." })
  toStopName!: string | null;

  @Field(() => [ID], { description: "The routes that were seen on it." })
  routeIds!: string[];

  @Field(() => Int, { description: "How many times it was timed." })
  passages!: number;

  @Field(() => Float, { description: "Metres along the route between the two points of timing." })
  lengthMeters!: number;

  @Field(() => Float, { description: "All its metres over all its seconds, in metres per second." })
  meanSpeed!: number;

  @Field(() => Float, { description: "The median time over it, in seconds." })
  medianSeconds!: number;

  @Field(() => Float, { description: "The mean time that the timetable allows, in seconds." })
  scheduledSeconds!: number;
}

@ObjectType({ description: "A stop on the distance axis of a time–distance chart." })
export class AxisStop {
  @Field(() => ID, { description: "The stop." })
  stopId!: string;

  @Field(() => String, { nullable: true, description: "Its name in the timetable." })
  stopName!: string | null;

  @Field(() => Float, { description: "Metres along the route from the axis's first stop." })
  distanceMeters!: number;
}

@ObjectType({ description: "One stop visit on a time–distance chart." })
export class TripPoint {
  @Field(() => ID, { description: "The stop." })
  stopId!: string;

  @Field(() => Float, { description: "That stop's place on the axis, in metres." })
  distanceMeters!: number;

  @Field(() => DateTime, { description: "The arrival; at a trip's first stop, the departure." })
  actualTime!: number;

  @Field(() => DateTime, { nullable: true, description: "The departure, where it was seen." })
  actualDeparture!: number | null;

  @Field(() => DateTime, { description: "What the timetable has for `actualTime`." })
  scheduledTime!: number;

  @Field(() => Int, { description: "Seconds between the two. Negative is early." })
  delaySeconds!: number;
}

@ObjectType({ description: "One trip on a time–distance chart." })
export class TripLine extends DatedTrip {
  @Field(() => ID, { description: "The last vehicle that worked it." })
  vehicleId!: string;

  @Field(() => [TripPoint], { description: "Its visits to the axis's stops, in time order." })
  points!: TripPoint[];
}

@ObjectType({ description: "What a time–distance chart of one direction of a route needs." })
export class TimeDistance {
  @Field(() => Int, { nullable: true, description: "The direction, 0 or 1, where the timetable gives it." })
  directionId!: number | null;

  @Field(() => [AxisStop], { description: "The stops of the variant that holds the most calls, in order." })
  stops!: AxisStop[];

  @Field(() => [TripLine], { description: "The trips, by scheduled start." })
  trips!: TripLine[];
}
