import { ArgsType, Field, Float, ID, Int, ObjectType, registerEnumType } from "type-graphql";
import { BoundingBox, FeedArgs, Paged } from "./common.js";
import { LATITUDE, LONGITUDE, NearestArgs } from "./places.js";
import { DateTime, Duration } from "./scalars.js";

export const StationState = { AVAILABLE: "AVAILABLE", EMPTY: "EMPTY", FULL: "FULL", CLOSED: "CLOSED" } as const;
registerEnumType(StationState, {
  name: "StationState",
  description: "What a rider finds at a bike station.",
  valuesConfig: {
    AVAILABLE: { description: "It has a bike, and is not full." },
    EMPTY: { description: "It is renting, and has no bike." },
    FULL: { description: "It has bikes and takes them back, but has no free dock." },
    CLOSED: { description: "It is not installed, or not renting." },
  },
});

@ObjectType({ description: "A bike station in one snapshot." })
export class StationStatus {
  @Field(() => DateTime, { description: "The snapshot's `last_updated`." })
  observedAt!: number;

  @Field(() => StationState, { nullable: true, description: "In a word. Null when it gave no count of bikes." })
  state!: keyof typeof StationState | null;

  @Field(() => Int, { nullable: true, description: "Vehicles that can be rented." })
  bikesAvailable!: number | null;

  @Field(() => Int, { nullable: true, description: "Vehicles out of order." })
  bikesDisabled!: number | null;

  @Field(() => Int, { nullable: true, description: "Free docks." })
  docksAvailable!: number | null;

  @Field(() => Int, { nullable: true, description: "Docks out of order." })
  docksDisabled!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: "100 × available bikes / capacity. Null when it is closed, or of unknown or zero capacity.",
  })
  utilisation!: number | null;

  @Field(() => Boolean, { nullable: true, description: "Whether it is on the street." })
  isInstalled!: boolean | null;

  @Field(() => Boolean, { nullable: true, description: "Whether it lends vehicles." })
  isRenting!: boolean | null;

  @Field(() => Boolean, { nullable: true, description: "Whether it takes vehicles back." })
  isReturning!: boolean | null;

  @Field(() => DateTime, { nullable: true, description: "When it last spoke to its operator." })
  lastReported!: number | null;
}

@ObjectType({ description: "A bike station, with its details at the instant asked for, or else the earliest known." })
export class Station {
  feed!: string;

  @Field(() => ID, { description: "The station's id within its feed. Operators reuse ids." })
  id!: string;

  @Field(() => String, { nullable: true, description: "Its name." })
  name!: string | null;

  @Field(() => String, { nullable: true, description: "Its number or code." })
  shortName!: string | null;

  @Field(() => String, { nullable: true, description: "Its street address." })
  address!: string | null;

  @Field(() => Float, LATITUDE)
  latitude!: number | null;

  @Field(() => Float, LONGITUDE)
  longitude!: number | null;

  @Field(() => Int, { nullable: true, description: "Its docks. May be zero, and may be exceeded." })
  capacity!: number | null;

  @Field(() => Boolean, { nullable: true, description: "True for a parking zone without docks." })
  isVirtual!: boolean | null;

  @Field(() => StationStatus, {
    nullable: true,
    description:
      "Its last known state. Null when the snapshots have left it out for an hour, or it is over `maxAge` old.",
  })
  status!: StationStatus | null;
}

@ObjectType({ description: "A bike station near a point." })
export class NearbyStation {
  @Field(() => Float, { description: "Metres from the point, in a straight line." })
  distance!: number;

  @Field(() => Station, { description: "The station." })
  station!: Station;
}

@ObjectType({ description: "A page of one station's states, in time order." })
export class StationStatusPage extends Paged {
  @Field(() => [StationStatus], { description: "One for each snapshot." })
  items!: StationStatus[];
}

@ObjectType({ description: "How much of the time a station was of no use. Each sample holds until the next." })
export class StationAvailability {
  @Field(() => ID, { description: "The station." })
  stationId!: string;

  @Field(() => String, { nullable: true, description: "Its name at the end of the range." })
  name!: string | null;

  @Field(() => Float, { description: "Seconds of the range in which its state is known." })
  observedSeconds!: number;

  @Field(() => Float, {
    nullable: true,
    description: "Of the time that it was renting, the share with no bike, 0 to 1.",
  })
  emptyShare!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: "Of the time that it was taking bikes back, the share with no free dock, 0 to 1.",
  })
  fullShare!: number | null;

  @Field(() => Float, { description: "Of the observed time, the share not installed or not renting, 0 to 1." })
  closedShare!: number;
}

@ObjectType({ description: "A free-floating bike or scooter in one snapshot." })
export class FreeVehicle {
  @Field(() => ID, { description: "The vehicle. Operators change ids after each ride." })
  id!: string;

  @Field(() => DateTime, { description: "The snapshot's `last_updated`." })
  observedAt!: number;

  @Field(() => Float, LATITUDE)
  latitude!: number | null;

  @Field(() => Float, LONGITUDE)
  longitude!: number | null;

  @Field(() => ID, { nullable: true, description: "The station that it stands at." })
  stationId!: string | null;

  @Field(() => ID, { nullable: true, description: "The operator's vehicle type." })
  vehicleTypeId!: string | null;

  @Field(() => Boolean, { nullable: true, description: "Whether someone has reserved it." })
  isReserved!: boolean | null;

  @Field(() => Boolean, { nullable: true, description: "Whether it is out of order." })
  isDisabled!: boolean | null;

  @Field(() => Float, { nullable: true, description: "Metres that its charge will carry it." })
  rangeMeters!: number | null;
}

const AT = { nullable: true, description: "Only snapshots up to this instant count. Default: now." };
const MAX_AGE = { nullable: true, description: "Ignore snapshots that are older than this at `at`. Default: any age." };

@ArgsType()
export class SnapshotArgs extends FeedArgs {
  @Field(() => DateTime, AT)
  at?: number | null;

  @Field(() => Duration, MAX_AGE)
  maxAge?: number | null;
}

@ArgsType()
export class StationFilterArgs extends FeedArgs {
  @Field(() => [ID], { nullable: true, description: "Only these stations." })
  stationIds?: string[] | null;

  @Field(() => BoundingBox, { nullable: true, description: "Only stations in this area." })
  within?: BoundingBox | null;
}

@ArgsType()
export class StationsArgs extends StationFilterArgs {
  @Field(() => DateTime, AT)
  at?: number | null;

  @Field(() => Duration, MAX_AGE)
  maxAge?: number | null;
}

@ArgsType()
export class NearestStationsArgs extends NearestArgs {
  @Field(() => DateTime, AT)
  at?: number | null;

  @Field(() => Duration, MAX_AGE)
  maxAge?: number | null;

  @Field(() => Int, { nullable: true, description: "Only stations that are renting, with at least this many bikes." })
  minBikes?: number | null;

  @Field(() => Int, { nullable: true, description: "Only stations that take bikes back, with this many free docks." })
  minDocks?: number | null;
}
