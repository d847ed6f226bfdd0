import "reflect-metadata";
import { ArgsType, Field, Float, ID, InputType, Int, ObjectType } from "type-graphql";
import { Paged, TimeRange } from "./common.js";
import { DateTime } from "./scalars.js";

const KINDS = "stop, route, station, link, alert, vehicle, report";

@InputType({ description: "Keeps the documents that have one of the values in a field." })
export class SearchFilter {
  @Field(() => String, {
    description:
      `\`kind\` (${KINDS}), \`feed\`, \`route\` (its id), \`destination\`, \`nextStation\`, \`delayed\` (true, false) ` +
      "or `date` (`YYYY-MM-DD`, in UTC).",
  })
  field!: string;

  @Field(() => [String], { description: "Alternatives, spelt exactly as facets give them. None matches nothing." })
  values!: string[];
}

@InputType({ description: "All places within a distance of a point." })
export class Circle {
  @Field(() => Float, { description: "The centre's degrees north, WGS 84." })
  latitude!: number;

  @Field(() => Float, { description: "The centre's degrees east, WGS 84." })
  longitude!: number;

  @Field(() => Float, { description: "The greatest distance from the centre." })
  radiusMeters!: number;
}

@ArgsType()
export class SearchArgs {
  @Field(() => String, {
    nullable: true,
    description: "Words that must all match. It has no syntax: punctuation only parts words. Default: match all.",
  })
  text?: string | null;

  @Field(() => [SearchFilter], { nullable: true, description: "All must hold." })
  filters?: SearchFilter[] | null;

  @Field(() => [String], { nullable: true, description: "The fields to count matches by: any that a filter takes." })
  facets?: string[] | null;

  @Field(() => Int, { defaultValue: 20, description: "The most hits on the page, from 0 to 10,000." })
  first!: number;

  @Field(() => String, { nullable: true, description: "The `nextCursor` of the page before." })
  after?: string | null;

  @Field(() => TimeRange, {
    nullable: true,
    description: "Only documents whose `time` is in this range. Stops, routes and stations have none.",
  })
  range?: TimeRange | null;

  @Field(() => Circle, {
    nullable: true,
    description: "Only documents whose position is in this circle. Of those that match equally, the nearest is first.",
  })
  near?: Circle | null;

  @Field(() => Int, { defaultValue: 1000, description: "The most buckets in each facet, from 1 to 10,000." })
  facetLimit!: number;
}

@ObjectType({ description: "A document that matches." })
export class SearchHit {
  @Field(() => String, { description: `One of: ${KINDS}.` })
  kind!: string;

  @Field(() => ID, { description: "The feed that it belongs to." })
  feed!: string;

  @Field(() => ID, { description: "Unique within its feed and kind. A report's is its vehicle's, `@` and its time." })
  id!: string;

  @Field(() => String, { description: "What people call it; an alert's headline. Without one, its id." })
  name!: string;

  @Field(() => String, {
    nullable: true,
    description: "A stop's description, a route's headsigns, a station's address, an alert's text, or a vehicle's way.",
  })
  description!: string | null;

  @Field(() => Float, { nullable: true, description: "Degrees north. For a link, of the last vehicle seen on it." })
  latitude!: number | null;

  @Field(() => Float, { nullable: true, description: "Degrees east." })
  longitude!: number | null;

  @Field(() => Float, { nullable: true, description: "From the centre of `near`; null without it." })
  distanceMeters!: number | null;

  @Field(() => DateTime, {
    nullable: true,
    description: "When a report was made, a vehicle or link was last seen, or an alert got its wording.",
  })
  time!: number | null;

  @Field(() => [ID], { description: "The routes that it is, runs on, is served by or is about." })
  routeIds!: string[];

  @Field(() => ID, { nullable: true, description: "The vehicle, of a vehicle or a report." })
  vehicleId!: string | null;

  @Field(() => String, { nullable: true, description: "Where the vehicle's run ends." })
  destination!: string | null;

  @Field(() => String, { nullable: true, description: "The stop or station that the vehicle is at or heading for." })
  nextStation!: string | null;

  @Field(() => Boolean, { nullable: true, description: "CTA's flag for a train that has not moved for long." })
  delayed!: boolean | null;
}

@ObjectType({ description: "One value of a field, among the matches." })
export class FacetBucket {
  @Field(() => String, { description: "The value, as a filter takes it." })
  value!: string;

  @Field(() => Int, { description: "How many matches have it." })
  count!: number;
}

@ObjectType({ description: "All matches, counted by the values of a field. Those without a value are left out." })
export class Facet {
  @Field(() => String, { description: "The field, as it was asked for." })
  field!: string;

  @Field(() => [FacetBucket], { description: "By falling count, then by value." })
  buckets!: FacetBucket[];
}

@ObjectType({ description: "One page of hits, with counts of all matches." })
export class SearchResult extends Paged {
  @Field(() => Int, { description: "How many documents match, on all pages together." })
  total!: number;

  @Field(() => Boolean, { description: "True when nothing matched as typed, and these match with one typo forgiven." })
  approximate!: boolean;

  @Field(() => [SearchHit], { description: "Matches in names first. Single reports come last, the newest first." })
  hits!: SearchHit[];

  @Field(() => [Facet], { description: "One for each of `facets`, in that order." })
  facets!: Facet[];
}
