import "reflect-metadata";
import { ArgsType, Field, Float, ID, InputType, Int, ObjectType, registerEnumType } from "type-graphql";
import { DateTime, Duration } from "./scalars.js";

@InputType({ description: "Includes `from`, excludes `to`." })
export class TimeRange {
  @Field(() => DateTime, { description: "The first instant." })
  from!: number;

  @Field(() => DateTime, { description: "The instant after the last." })
  to!: number;
}

@InputType({ description: "An area, in WGS 84 degrees. When `west` exceeds `east`, it crosses the antimeridian." })
export class BoundingBox {
  @Field(() => Float, { description: "The least longitude." })
  west!: number;

  @Field(() => Float, { description: "The least latitude." })
  south!: number;

  @Field(() => Float, { description: "The greatest longitude." })
  east!: number;

  @Field(() => Float, { description: "The greatest latitude." })
  north!: number;
}

@ObjectType()
export abstract class Window {
  @Field(() => DateTime, { description: "The window's first instant." })
  start!: number;

  @Field(() => DateTime, { description: "The instant after its last." })
  end!: number;
}

@ObjectType()
export abstract class Paged {
  @Field(() => String, { nullable: true, description: "Pass as `after` for the next page; null on the last." })
  nextCursor!: string | null;
}

@ArgsType()
export class FeedArgs {
  @Field(() => ID, { description: "A feed's id, as `feeds` lists it." })
  feed!: string;
}

@ArgsType()
export class RangeArgs extends FeedArgs {
  @Field(() => TimeRange, { description: "The time that the question is about." })
  range!: TimeRange;
}

@ArgsType()
export class WindowArgs extends RangeArgs {
  @Field(() => Duration, { description: "Each window's length. The first starts at `range.from`." })
  size!: number;

  @Field(() => Duration, { nullable: true, description: "From one window's start to the next. Default: `size`." })
  slide?: number | null;
}

@ArgsType()
export class RankingArgs extends RangeArgs {
  @Field(() => Int, { defaultValue: 1, description: "How many ranks. Those that tie share one." })
  top!: number;
}

@ArgsType()
export class PageArgs extends RangeArgs {
  @Field(() => Int, { defaultValue: 100, description: "The most items on the page." })
  first!: number;

  @Field(() => String, { nullable: true, description: "The `nextCursor` of the page before." })
  after?: string | null;
}

export const OutputMode = { APPEND: "APPEND", UPDATE: "UPDATE", COMPLETE: "COMPLETE" } as const;
registerEnumType(OutputMode, {
  name: "OutputMode",
  description: "What a subscription to windows sends.",
  valuesConfig: {
    APPEND: { description: "Each window once, when it has closed." },
    UPDATE: { description: "The open windows, then the rows that change." },
    COMPLETE: {
      description: "The whole table at each change: the open windows, and up to 10,000 rows of closed ones.",
    },
  },
});

@ArgsType()
export class LiveWindowArgs extends FeedArgs {
  @Field(() => Duration, { description: "Each window's length." })
  size!: number;

  @Field(() => Duration, {
    nullable: true,
    description: "Windows start at whole multiples of this since 1970, in UTC. Default: `size`.",
  })
  slide?: number | null;

  @Field(() => OutputMode, { defaultValue: OutputMode.UPDATE, description: "Which rows to send." })
  mode!: keyof typeof OutputMode;

  @Field(() => Duration, {
    nullable: true,
    description:
      "A window closes when the feed's own clock is this far past its end. Later reports reach only the lake. " +
      "Default: the feed's `lateness` setting, or 1m.",
  })
  lateness?: number | null;
}

/** The sentence that ends the description of every `…Windows` query. */
export const WINDOWS_NOTE =
  "Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time " +
  "order. A window without data is left out.";
