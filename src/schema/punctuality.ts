import { ArgsType, Field, Float, ID, Int, ObjectType } from "type-graphql";
import { RangeArgs } from "./common.js";
import { DateTime, Duration } from "./scalars.js";

@ArgsType()
export class VisitArgs extends RangeArgs {
  @Field(() => ID, { nullable: true, description: "Only this route." })
  routeId?: string | null;

  @Field(() => ID, { nullable: true, description: "Only this stop." })
  stopId?: string | null;

  @Field(() => Int, { nullable: true, description: "Only this direction." })
  directionId?: number | null;
}

@ArgsType()
export class PunctualityArgs extends VisitArgs {
  @Field(() => Int, { defaultValue: 60, description: "A visit up to this many seconds early is on time." })
  earlySeconds!: number;

  @Field(() => Int, { defaultValue: 300, description: "A visit up to this many seconds late is on time." })
  lateSeconds!: number;
}

@ArgsType()
export class PunctualityWindowArgs extends PunctualityArgs {
  @Field(() => Duration, { description: "Each window's length. The first starts at `range.from`." })
  size!: number;

  @Field(() => Duration, { nullable: true, description: "From one window's start to the next. Default: `size`." })
  slide?: number | null;
}

@ObjectType({ description: "A visit's delay is that of its arrival; at a trip's first stop, that of its departure." })
export class Punctuality {
  @Field(() => Int, { description: "Stop visits. Without any, the other fields are null." })
  visits!: number;

  @Field(() => Float, {
    nullable: true,
    description: "The share from `earlySeconds` early to `lateSeconds` late, both included. 0 to 1.",
  })
  onTimeShare!: number | null;

  @Field(() => Float, { nullable: true, description: "The share that was earlier, 0 to 1." })
  earlyShare!: number | null;

  @Field(() => Float, { nullable: true, description: "The share that was later, 0 to 1." })
  lateShare!: number | null;

  @Field(() => Float, { nullable: true, description: "The mean delay in seconds. Negative is early." })
  meanDelaySeconds!: number | null;

  @Field(() => Float, { nullable: true, description: "The 10th percentile of the delay, in seconds." })
  p10DelaySeconds!: number | null;

  @Field(() => Float, { nullable: true, description: "The 25th percentile of the delay, in seconds." })
  p25DelaySeconds!: number | null;

  @Field(() => Float, { nullable: true, description: "The median delay, in seconds." })
  medianDelaySeconds!: number | null;

  @Field(() => Float, { nullable: true, description: "The 75th percentile of the delay, in seconds." })
  p75DelaySeconds!: number | null;

  @Field(() => Float, { nullable: true, description: "The 90th percentile of the delay, in seconds." })
  p90DelaySeconds!: number | null;

  @Field(() => Float, { nullable: true, description: "The 95th percentile of the delay, in seconds." })
  p95DelaySeconds!: number | null;
}

@ObjectType({ description: "The punctuality of one route." })
export class RoutePunctuality extends Punctuality {
  @Field(() => ID, { description: "The route." })
  routeId!: string;
}

@ObjectType({ description: "The punctuality at one stop." })
export class StopPunctuality extends Punctuality {
  @Field(() => ID, { description: "The stop." })
  stopId!: string;

  @Field(() => String, { nullable: true, description: "Its name in the timetable." })
  stopName!: string | null;
}

@ObjectType({ description: "The punctuality in one hour of the day, over all the days of the range." })
export class HourPunctuality extends Punctuality {
  @Field(() => Int, { description: "The hour of the day in the agency's zone, 0 to 23." })
  hour!: number;
}

@ObjectType({ description: "The punctuality of one route in one hour of the day." })
export class RouteHourPunctuality extends HourPunctuality {
  @Field(() => ID, { description: "The route." })
  routeId!: string;
}

@ObjectType({ description: "The punctuality in one window." })
export class PunctualityWindow extends Punctuality {
  @Field(() => DateTime, { description: "The window's first instant." })
  start!: number;

  @Field(() => DateTime, { description: "The instant after its last." })
  end!: number;
}

@ObjectType({
  description:
    "The gaps between consecutive vehicles of one route and direction at a stop. A gap across a call that may have been made unseen, or across a break of over two hours in the timetable, is left out.",
})
export class Headways {
  @Field(() => Int, { description: "Gaps measured. Without any, the other fields are null." })
  headways!: number;

  @Field(() => Float, { nullable: true, description: "The mean gap, in seconds." })
  meanHeadwaySeconds!: number | null;

  @Field(() => Float, { nullable: true, description: "The timetable's mean gap before the same visits, in seconds." })
  scheduledHeadwaySeconds!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: "The share of gaps under a quarter of the scheduled one, 0 to 1.",
  })
  bunchedShare!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: "Seconds that a rider who comes at random waits on average: Σh² / 2Σh.",
  })
  meanWaitSeconds!: number | null;

  @Field(() => Float, { nullable: true, description: "The same by the timetable." })
  scheduledWaitSeconds!: number | null;

  @Field(() => Float, { nullable: true, description: "`meanWaitSeconds` minus `scheduledWaitSeconds`." })
  excessWaitSeconds!: number | null;
}

@ObjectType({ description: "The headways of one route, over all its stops." })
export class RouteHeadways extends Headways {
  @Field(() => ID, { description: "The route." })
  routeId!: string;
}

@ObjectType({ description: "The headways of one route and direction at one stop." })
export class StopHeadways extends Headways {
  @Field(() => ID, { description: "The route." })
  routeId!: string;

  @Field(() => Int, { nullable: true, description: "The direction, 0 or 1, where the timetable gives it." })
  directionId!: number | null;

  @Field(() => ID, { description: "The stop." })
  stopId!: string;

  @Field(() => String, { nullable: true, description: "Its name in the timetable." })
  stopName!: string | null;
}

@ObjectType({ description: "The headways that ended in one hour of the day." })
export class HourHeadways extends Headways {
  @Field(() => Int, { description: "The hour of the day in the agency's zone, 0 to 23." })
  hour!: number;
}
