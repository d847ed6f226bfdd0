import { ArgsType, Field, Float, ID, Int, ObjectType } from "type-graphql";
import { FeedArgs, Window } from "./common.js";
import { LATITUDE, LONGITUDE } from "./places.js";
import { DateTime } from "./scalars.js";

@ObjectType({ description: "A transit line." })
export class Route {
  @Field(() => ID, { description: "The route's id within its feed." })
  id!: string;

  @Field(() => String, { nullable: true, description: "Its number or letter." })
  shortName!: string | null;

  @Field(() => String, { nullable: true, description: "Its full name." })
  longName!: string | null;

  @Field(() => Int, { nullable: true, description: "Its GTFS mode: 0 tram, 1 metro, 2 rail, 3 bus, 4 ferry…" })
  routeType!: number | null;

  @Field(() => String, { nullable: true, description: "Its colour, as six hexadecimal digits without `#`." })
  color!: string | null;

  @Field(() => ID, { nullable: true, description: "Its operator." })
  agencyId!: string | null;

  @Field(() => Boolean, { description: "False for a route known only from reports or alerts, which has only an id." })
  inTimetable!: boolean;
}

@ObjectType({ description: "One pattern of stops that a route's trips follow." })
export class RouteVariant {
  @Field(() => ID, { description: "The variant's id within its route." })
  id!: string;

  @Field(() => Int, { nullable: true, description: "Its direction of travel, 0 or 1." })
  directionId!: number | null;

  @Field(() => String, {
    nullable: true,
    description: "The destination most often shown, or else its last stop's name.",
  })
  headsign!: string | null;

  @Field(() => Int, { nullable: true, description: "How many of the timetable's trips follow it." })
  trips!: number | null;
}

@ObjectType({ description: "A transit stop or station. One that the timetable lacks has only an id." })
export class Stop {
  @Field(() => ID, { description: "The stop's id within its feed. In Warsaw, the group followed by the post." })
  id!: string;

  @Field(() => String, { nullable: true, description: "Its name." })
  name!: string | null;

  @Field(() => String, { nullable: true, description: "The number on its sign." })
  code!: string | null;

  @Field(() => String, { nullable: true, description: "More about it; in Warsaw, the direction that it serves." })
  description!: string | null;

  @Field(() => Float, LATITUDE)
  latitude!: number | null;

  @Field(() => Float, LONGITUDE)
  longitude!: number | null;

  @Field(() => ID, { nullable: true, description: "The station that it belongs to; in Warsaw, its group." })
  parentId!: string | null;

  @Field(() => Int, { nullable: true, description: "Its GTFS kind: 0 or null a stop, 1 a station, 2 an entrance…" })
  locationType!: number | null;
}

@ObjectType({ description: "A transit stop near a point." })
export class NearbyStop {
  @Field(() => Float, { description: "Metres from the point, in a straight line." })
  distance!: number;

  @Field(() => Stop, { description: "The stop." })
  stop!: Stop;
}

@ObjectType({ description: "A time in which an alert applies." })
export class AlertPeriod {
  @Field(() => DateTime, { nullable: true, description: "Its first instant; null when it has no beginning." })
  from!: number | null;

  @Field(() => DateTime, { nullable: true, description: "The instant after its last; null until further notice." })
  to!: number | null;
}

@ObjectType({
  description: "Something that an alert is about, as the feed gives it. All fields that are set must hold.",
})
export class InformedEntity {
  @Field(() => ID, { nullable: true, description: "An operator." })
  agencyId!: string | null;

  @Field(() => ID, { nullable: true, description: "A route." })
  routeId!: string | null;

  @Field(() => Int, { nullable: true, description: "A GTFS mode." })
  routeType!: number | null;

  @Field(() => ID, { nullable: true, description: "A trip." })
  tripId!: string | null;

  @Field(() => ID, { nullable: true, description: "A stop or station." })
  stopId!: string | null;
}

@ObjectType({ description: "A service alert, as it was worded at the instant asked for. Its text is never markup." })
export class Alert {
  @Field(() => ID, { description: "The alert's id within its feed." })
  id!: string;

  @Field(() => DateTime, { description: "When this wording was first seen." })
  updatedAt!: number;

  @Field(() => String, { nullable: true, description: "The headline." })
  header!: string | null;

  @Field(() => String, { nullable: true, description: "The full text." })
  description!: string | null;

  @Field(() => String, { nullable: true, description: "An HTTP or HTTPS page about it." })
  url!: string | null;

  @Field(() => String, { nullable: true, description: "GTFS Realtime's word for the cause, such as CONSTRUCTION." })
  cause!: string | null;

  @Field(() => String, { nullable: true, description: "GTFS Realtime's word for the effect, such as DETOUR." })
  effect!: string | null;

  @Field(() => String, { nullable: true, description: "INFO, WARNING or SEVERE." })
  severity!: string | null;

  @Field(() => Boolean, { description: "Whether one of its periods holds the instant asked for, or it has none." })
  isActive!: boolean;

  @Field(() => [AlertPeriod], { description: "When it applies. Without any, for as long as it is listed." })
  activePeriods!: AlertPeriod[];

  @Field(() => [InformedEntity], { description: "What it is about." })
  informedEntities!: InformedEntity[];
}

@ObjectType({ description: "One route's vehicles and delay flags in one window." })
export class RouteWindow extends Window {
  @Field(() => ID, { nullable: true, description: "The route, as reported; else that of the trip in the timetable." })
  routeId!: string | null;

  @Field(() => Int, { description: "Distinct reports." })
  reports!: number;

  @Field(() => Int, { description: "Distinct vehicles or trains." })
  vehicles!: number;

  @Field(() => Int, {
    nullable: true,
    description: "Reports flagged as delayed, which at CTA means not moving for long. Null when none has the flag.",
  })
  flaggedReports!: number | null;

  @Field(() => Int, { nullable: true, description: "Distinct vehicles that were flagged at least once." })
  flaggedVehicles!: number | null;

  @Field(() => Float, { nullable: true, description: "Of the reports that say yes or no, the share flagged, 0 to 1." })
  flaggedShare!: number | null;
}

export const NETWORK_AT = {
  nullable: true,
  description: "Picks the timetable version, and the vehicles and alerts, here and in all nested fields. Default: now.",
};

@ArgsType()
export class NetworkArgs extends FeedArgs {
  @Field(() => DateTime, NETWORK_AT)
  at?: number | null;
}

export const ACTIVE_ONLY = {
  defaultValue: true,
  description: "False adds listed alerts whose periods are over or to come.",
};
