import { ArgsType, Field, Float, Int, ObjectType } from "type-graphql";
import { RangeArgs } from "./common.js";

@ObjectType({ description: "The values from `from` up to, but without, `to`. The last bin holds the greatest value." })
export class HistogramBin {
  @Field(() => Float, { description: "The lower edge, in the variable's unit." })
  from!: number;

  @Field(() => Float, { description: "The upper edge, in the variable's unit." })
  to!: number;

  @Field(() => Int, { description: "The values in the bin." })
  count!: number;
}

@ObjectType({ description: "How a variable's values are spread." })
export class Histogram {
  @Field(() => Int, { description: "The values counted. Unknown ones are left out." })
  count!: number;

  @Field(() => Float, { nullable: true, description: "Their arithmetic mean, in the variable's unit." })
  mean!: number | null;

  @Field(() => [HistogramBin], { description: "Bins of equal width, the lowest first, with the empty ones kept." })
  bins!: HistogramBin[];
}

@ArgsType()
export class HistogramArgs extends RangeArgs {
  @Field(() => Int, { defaultValue: 20, description: "How many bins span the least value to the greatest." })
  bins!: number;

  @Field(() => Float, {
    nullable: true,
    description: "Instead of `bins`: each bin's width, in the variable's unit. The edges are its whole multiples.",
  })
  binWidth?: number | null;
}
