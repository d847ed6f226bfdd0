import { ArgsType, Field, Float, ID, Int, ObjectType, registerEnumType } from "type-graphql";
import { RangeArgs } from "./common.js";
import { DateTime } from "./scalars.js";

export const Pollutant = { CO: "CO", CO2: "CO2", HC: "HC", NOX: "NOX", PMX: "PMX", FUEL: "FUEL" } as const;
registerEnumType(Pollutant, {
  name: "Pollutant",
  description: "What a road vehicle emits or burns.",
  valuesConfig: {
    CO: { description: "Carbon monoxide." },
    CO2: { description: "Carbon dioxide." },
    HC: { description: "Hydrocarbons." },
    NOX: { description: "Nitrogen oxides." },
    PMX: { description: "Particulate matter." },
    FUEL: { description: "Fuel." },
  },
});

@ObjectType({ description: "Emission rates multiplied by the length of the step that they were reported for." })
export class EmissionTotals {
  @Field(() => Float, { description: "Carbon monoxide, in grams." })
  coGrams!: number;

  @Field(() => Float, { description: "Carbon dioxide, in grams." })
  co2Grams!: number;

  @Field(() => Float, { description: "Hydrocarbons, in grams." })
  hcGrams!: number;

  @Field(() => Float, { description: "Nitrogen oxides, in grams." })
  noxGrams!: number;

  @Field(() => Float, { description: "Particulate matter, in grams." })
  pmxGrams!: number;

  @Field(() => Float, { nullable: true, description: "Fuel burnt, in grams. Null when the steps don't report it." })
  fuelGrams!: number | null;

  @Field(() => Float, { description: "The lengths of all vehicles' steps, added up, in seconds." })
  vehicleSeconds!: number;
}

@ObjectType({ description: "Emissions in one window." })
export class EmissionWindow extends EmissionTotals {
  @Field(() => DateTime, { description: "The window's first instant." })
  start!: number;

  @Field(() => DateTime, { description: "The instant after its last." })
  end!: number;

  @Field(() => String, {
    nullable: true,
    description: "The vehicle type. Null when the types are added together, or the steps name none.",
  })
  vehicleType!: string | null;
}

@ObjectType({ description: "Emissions on one road link." })
export class LinkEmissions extends EmissionTotals {
  @Field(() => ID, { description: "The link." })
  linkId!: string;
}

@ObjectType({ description: "Emissions of one type of vehicle." })
export class VehicleTypeEmissions extends EmissionTotals {
  @Field(() => String, { nullable: true, description: "The simulator's vehicle type; null for steps that name none." })
  vehicleType!: string | null;

  @Field(() => Int, { description: "Distinct vehicles of the type." })
  vehicles!: number;
}

@ObjectType({ description: "Emissions in one square of a grid. It includes its west and south edges." })
export class EmissionCell extends EmissionTotals {
  @Field(() => Boolean, {
    description:
      "True when the edges are WGS 84 degrees, and false when they are metres in the simulation's own plane.",
  })
  isGeographic!: boolean;

  @Field(() => Float, { description: "The least longitude, or x." })
  west!: number;

  @Field(() => Float, { description: "The least latitude, or y." })
  south!: number;

  @Field(() => Float, { description: "The greatest longitude, or x." })
  east!: number;

  @Field(() => Float, { description: "The greatest latitude, or y." })
  north!: number;
}

@ArgsType()
export class EmissionRankingArgs extends RangeArgs {
  @Field(() => Pollutant, { defaultValue: Pollutant.CO2, description: "What to order by, the greatest first." })
  by!: keyof typeof Pollutant;

  @Field(() => Int, { nullable: true, description: "The most to return. Default: all." })
  first?: number | null;
}
