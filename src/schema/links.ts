import { Field, Float, ID, Int, ObjectType, registerEnumType } from "type-graphql";
import { Paged, Window } from "./common.js";
import { DateTime } from "./scalars.js";

export const VehicleMeasure = { DISTINCT: "DISTINCT", LOWEST_INSTANT: "LOWEST_INSTANT" } as const;
registerEnumType(VehicleMeasure, {
  name: "VehicleMeasure",
  description: "How to count a link's vehicles. A platoon counts as its size.",
  valuesConfig: {
    DISTINCT: { description: "Distinct vehicles over the whole range." },
    LOWEST_INSTANT: { description: "The fewest on the link at any one reported instant." },
  },
});

export const SpeedMeasure = { MEAN: "MEAN", HIGHEST_INSTANT: "HIGHEST_INSTANT" } as const;
registerEnumType(SpeedMeasure, {
  name: "SpeedMeasure",
  description: "How to measure a link's speed, in metres per second.",
  valuesConfig: {
    MEAN: { description: "Mean of all speed reports in the range, weighted by platoon size." },
    HIGHEST_INSTANT: { description: "The highest mean speed on the link at any one instant." },
  },
});

@ObjectType({ description: "Traffic on one road link in one window." })
export class LinkWindow extends Window {
  @Field(() => ID, { description: "The link." })
  linkId!: string;

  @Field(() => Int, { description: "Distinct vehicles; a platoon counts as its size." })
  vehicles!: number;

  @Field(() => Float, { nullable: true, description: "Mean of the speed reports in m/s, weighted by platoon size." })
  meanSpeed!: number | null;
}

@ObjectType({ description: "A road link's place in a ranking." })
export class RankedLink {
  @Field(() => Int, { description: "1 for the best. Links whose values agree to six decimals share a rank." })
  rank!: number;

  @Field(() => ID, { description: "The link." })
  linkId!: string;

  @Field(() => Float, { description: "What it is ranked by: vehicles, metres per second, or metres." })
  value!: number;
}

@ObjectType({ description: "A road vehicle, or a platoon, at one instant." })
export class LinkObservation {
  @Field(() => ID, { description: "The vehicle or platoon." })
  vehicleId!: string;

  @Field(() => DateTime, { description: "The instant." })
  observedAt!: number;

  @Field(() => ID, { nullable: true, description: "The link that it is on; null when `state` is set." })
  linkId!: string | null;

  @Field(() => String, {
    nullable: true,
    description: "Why it is on no link: `waiting_at_origin_node`, `trip_end`, `trip_aborted` or `junction`.",
  })
  state!: string | null;

  @Field(() => Int, { description: "How many vehicles it stands for." })
  platoonSize!: number;

  @Field(() => Float, { nullable: true, description: "Metres from the start of the link." })
  position!: number | null;

  @Field(() => Float, { nullable: true, description: "Metres to the vehicle ahead." })
  spacing!: number | null;

  @Field(() => Float, { nullable: true, description: "Metres per second." })
  speed!: number | null;

  @Field(() => String, { nullable: true, description: "The node where its trip began." })
  origin!: string | null;

  @Field(() => String, { nullable: true, description: "The node where its trip ends." })
  destination!: string | null;

  @Field(() => String, { nullable: true, description: "The simulator's vehicle type." })
  vehicleType!: string | null;

  @Field(() => Float, { nullable: true, description: "Degrees north, where the simulation is geographic." })
  latitude!: number | null;

  @Field(() => Float, { nullable: true, description: "Degrees east, where the simulation is geographic." })
  longitude!: number | null;
}

@ObjectType({ description: "A page of road observations, by time and then by vehicle." })
export class LinkObservationPage extends Paged {
  @Field(() => [LinkObservation], { description: "The observations." })
  items!: LinkObservation[];
}
