import "reflect-metadata";
import { Field, ID, Int, ObjectType } from "type-graphql";

@ObjectType()
export abstract class DatedTrip {
  @Field(() => String, { description: "The trip's service date, as `YYYY-MM-DD`." })
  serviceDate!: string;

  @Field(() => ID, { description: "The trip. One that repeats at a headway has its start added: `id@HH:MM:SS`." })
  tripId!: string;
}

@ObjectType()
export abstract class TripOnRoute extends DatedTrip {
  @Field(() => ID, { description: "The route." })
  routeId!: string;

  @Field(() => Int, { nullable: true, description: "The direction, 0 or 1, where the timetable gives it." })
  directionId!: number | null;
}

@ObjectType()
export abstract class TripCall extends TripOnRoute {
  @Field(() => ID, { description: "The stop." })
  stopId!: string;

  @Field(() => String, { nullable: true, description: "Its name in the timetable." })
  stopName!: string | null;

  @Field(() => Int, { description: "The call's `stop_sequence` in the timetable." })
  stopSequence!: number;
}
