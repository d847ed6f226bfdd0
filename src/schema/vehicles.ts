import { ArgsType, Field, Float, ID, Int, ObjectType } from "type-graphql";
import { BoundingBox, FeedArgs, Paged, Window } from "./common.js";
import { DateTime } from "./scalars.js";

@ObjectType({ description: "One report of a transit vehicle." })
export class Vehicle {
  feed!: string;

  @Field(() => ID, { description: "The vehicle's id within its feed." })
  id!: string;

  @Field(() => ID, { nullable: true, description: "Its route, as reported; else that of its trip in the timetable." })
  routeId!: string | null;

  @Field(() => ID, { nullable: true, description: "Its trip, as reported." })
  tripId!: string | null;

  @Field(() => DateTime, { description: "When it was observed." })
  observedAt!: number;

  @Field(() => Float, { nullable: true, description: "Degrees north, WGS 84." })
  latitude!: number | null;

  @Field(() => Float, { nullable: true, description: "Degrees east, WGS 84." })
  longitude!: number | null;

  @Field(() => Float, { nullable: true, description: "Metres per second, as reported." })
  speed!: number | null;

  @Field(() => Float, { nullable: true, description: "Degrees clockwise from north." })
  heading!: number | null;

  @Field(() => String, { nullable: true, description: "The number that riders see on it." })
  label!: string | null;

  @Field(() => Int, { nullable: true, description: "Its direction of travel, in the feed's own numbering." })
  directionId!: number | null;

  @Field(() => ID, { nullable: true, description: "The stop or station that it is at or heading for." })
  stopId!: string | null;

  @Field(() => String, { nullable: true, description: "That stop's name, where the feed reports it." })
  stopName!: string | null;

  @Field(() => String, { nullable: true, description: "INCOMING_AT, STOPPED_AT or IN_TRANSIT_TO that stop." })
  status!: string | null;

  @Field(() => String, { nullable: true, description: "How full it is, in GTFS Realtime's words." })
  occupancy!: string | null;

  @Field(() => String, { nullable: true, description: "Where it is bound, where the feed reports it." })
  destination!: string | null;

  @Field(() => DateTime, { nullable: true, description: "When the provider expects it at `stopId`." })
  predictedArrival!: number | null;

  @Field(() => Boolean, { nullable: true, description: "CTA's flag for a train that has not moved for long." })
  flaggedDelayed!: boolean | null;

  @Field(() => Boolean, { description: "True when the report had no time of its own, and took its payload's." })
  timeBorrowed!: boolean;
}

@ObjectType({ description: "A page of reports, by time and then by vehicle." })
export class VehiclePage extends Paged {
  @Field(() => [Vehicle], { description: "The reports." })
  items!: Vehicle[];
}

@ObjectType({ description: "Transit activity in one window." })
export class VehicleWindow extends Window {
  @Field(() => Int, { description: "Distinct reports: one that recurs over several polls counts once." })
  reports!: number;

  @Field(() => Int, { description: "Distinct vehicles." })
  vehicles!: number;

  @Field(() => Int, { description: "Distinct routes, as reported." })
  routes!: number;
}

@ObjectType({ description: "One route's reports in one window." })
export class RouteReportCount extends Window {
  @Field(() => ID, { nullable: true, description: "The route; null for reports that name none." })
  routeId!: string | null;

  @Field(() => Int, { description: "Distinct reports." })
  reports!: number;

  @Field(() => Int, { description: "Distinct vehicles." })
  vehicles!: number;
}

@ObjectType({ description: "A vehicle's place in a ranking by distance." })
export class RankedVehicle {
  @Field(() => Int, { description: "1 for the farthest. Vehicles that tie share a rank." })
  rank!: number;

  @Field(() => ID, { description: "The vehicle or platoon." })
  vehicleId!: string;

  @Field(() => Float, { description: "Metres travelled in the range." })
  distance!: number;

  @Field(() => DateTime, { description: "Its first report in the range that has a position." })
  firstSeen!: number;

  @Field(() => DateTime, { description: "Its last such report." })
  lastSeen!: number;
}

@ArgsType()
export class VehicleFilterArgs extends FeedArgs {
  @Field(() => ID, { nullable: true, description: "Only vehicles on this route." })
  routeId?: string | null;

  @Field(() => BoundingBox, { nullable: true, description: "Only vehicles in this area." })
  within?: BoundingBox | null;
}
