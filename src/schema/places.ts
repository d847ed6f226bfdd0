import { ArgsType, Field, Float, Int } from "type-graphql";
import { FeedArgs } from "./common.js";

export const LATITUDE = { nullable: true, description: "Degrees north, WGS 84." };
export const LONGITUDE = { nullable: true, description: "Degrees east, WGS 84." };

@ArgsType()
export class NearestArgs extends FeedArgs {
  @Field(() => Float, { description: "The point's degrees north, WGS 84." })
  latitude!: number;

  @Field(() => Float, { description: "The point's degrees east, WGS 84." })
  longitude!: number;

  @Field(() => Int, { defaultValue: 5, description: "The most to return." })
  first!: number;

  @Field(() => Float, { nullable: true, description: "Only those within this many metres, in a straight line." })
  maxDistance?: number | null;
}
