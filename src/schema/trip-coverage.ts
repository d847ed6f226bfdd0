import { Field, Float, ID, Int, ObjectType } from "type-graphql";
import { DateTime } from "./scalars.js";
import { TripOnRoute } from "./trips.js";

@ObjectType({ description: "A scheduled trip that no vehicle reported. It may have run untracked." })
export class MissedTrip extends TripOnRoute {
  @Field(() => String, { nullable: true, description: "The destination shown to riders." })
  headsign!: string | null;

  @Field(() => DateTime, { description: "Its first departure." })
  scheduledStart!: number;

  @Field(() => DateTime, { description: "Its last arrival." })
  scheduledEnd!: number;

  @Field(() => Boolean, { description: "Whether the agency's trip updates announced it as cancelled." })
  cancelled!: boolean;
}

@ObjectType({ description: "The timetable's trips against those that were seen." })
export class MissedTrips {
  @Field(() => Int, { description: "Scheduled trips that were seen, or that ran while the feed was being recorded." })
  expected!: number;

  @Field(() => Int, { description: "Those of them that were never seen." })
  missed!: number;

  @Field(() => Float, { nullable: true, description: "`missed` over `expected`, 0 to 1." })
  missedShare!: number | null;

  @Field(() => Int, {
    description: "Unseen trips that are left out because recording was down. Counted up to a day from the feed's data.",
  })
  unwatched!: number;

  @Field(() => [MissedTrip], { description: "The first missed trips, by scheduled start." })
  trips!: MissedTrip[];
}

@ObjectType({ description: "How well a feed's positions fit its timetable. Only matched trips have delays." })
export class TripMatching {
  @Field(() => Int, { description: "Position reports in the range." })
  reports!: number;

  @Field(() => Int, { description: "Those of them that name a trip." })
  reportsWithTrip!: number;

  @Field(() => Int, { description: "Distinct trip ids among them." })
  trips!: number;

  @Field(() => Int, { description: "Those that the timetable has at about that time." })
  matchedTrips!: number;

  @Field(() => Float, { nullable: true, description: "`matchedTrips` over `trips`, 0 to 1." })
  matchRate!: number | null;

  @Field(() => Int, {
    description: "Matched trips that the calendar doesn't list for the day. Many mean an expired timetable.",
  })
  outsideCalendar!: number;

  @Field(() => Float, {
    nullable: true,
    description: "The share of the matched trips' reports that lay on their paths, 0 to 1.",
  })
  placedShare!: number | null;

  @Field(() => [ID], { description: "Up to 20 of the ids that were not matched." })
  unmatchedTripIds!: string[];
}
