import { Field, Float, ID, Int, ObjectType, registerEnumType } from "type-graphql";
import { Paged, Window } from "./common.js";
import { DateTime } from "./scalars.js";

export const FeedHealth = { OK: "OK", STALE: "STALE", FAILING: "FAILING", IDLE: "IDLE", ARCHIVE: "ARCHIVE" } as const;
registerEnumType(FeedHealth, {
  name: "FeedHealth",
  description: "How a feed's recording is going.",
  valuesConfig: {
    OK: { description: "Polls succeed, and bring new data." },
    STALE: { description: "Polls succeed, but the newest observation is over three intervals and five minutes old." },
    FAILING: { description: "The latest attempt on one of its sources failed. See `lastError`." },
    IDLE: { description: "It has sources, but nothing has come lately: it has just been added, or no poller runs." },
    ARCHIVE: { description: "It has data, and is not being recorded." },
  },
});

@ObjectType({ description: "A named stream of data, recorded or imported." })
export class Feed {
  @Field(() => ID, { description: "What the `feed` argument of other fields takes." })
  id!: string;

  @Field(() => String, { description: "Its configured name, or else its id." })
  name!: string;

  @Field(() => Boolean, { description: "True when its data is made up by a simulation." })
  simulated!: boolean;

  @Field(() => ID, { nullable: true, description: "The feed that its settings name for weather." })
  weatherFeed!: string | null;
}

@ObjectType({ description: "An attempt that failed." })
export class PollFailure {
  @Field(() => DateTime, { description: "When it ended." })
  at!: number;

  @Field(() => String, { description: "Which of the feed's sources was asked." })
  source!: string;

  @Field(() => String, { description: "`timeout`, `network_error`, `http_error`, `provider_error` or `undecodable`." })
  outcome!: string;

  @Field(() => String, { description: "What went wrong." })
  message!: string;
}

@ObjectType({ description: "A feed's share of one table." })
export class TableSize {
  @Field(() => String, { description: "The table, as the data dictionary names it." })
  name!: string;

  @Field(() => Float, { description: "How many rows. A Float, since it can pass 2³¹." })
  rows!: number;

  @Field(() => Int, { description: "How many Parquet files." })
  files!: number;

  @Field(() => Float, { description: "Their size in bytes." })
  bytes!: number;
}

@ObjectType({ description: "A day on which a feed has observations." })
export class FeedDay {
  @Field(() => String, { description: "The UTC date, as `YYYY-MM-DD`." })
  date!: string;

  @Field(() => Float, { description: "How many observations, of every kind." })
  rows!: number;
}

@ObjectType({ description: "A feed's polls and other deliveries in one window." })
export class PollWindow extends Window {
  @Field(() => Int, { description: "Attempts, retries included." })
  attempts!: number;

  @Field(() => Int, { description: "Attempts that brought nothing usable." })
  failures!: number;

  @Field(() => Float, { description: "Rows decoded, repeats included." })
  rows!: number;

  @Field(() => Float, { nullable: true, description: "The mean time that an attempt took, in seconds." })
  meanDurationSeconds!: number | null;
}

@ObjectType({ description: "A span in which a source had no good poll: from the last one before to the first after." })
export class Outage extends Window {
  @Field(() => String, { description: "Which of the feed's sources." })
  source!: string;

  @Field(() => Int, { description: "Attempts that failed. 0 means that nothing was polling." })
  failures!: number;

  @Field(() => String, { nullable: true, description: "What the last of them said." })
  lastError!: string | null;
}

@ObjectType({ description: "The rows and payloads that were refused for one reason." })
export class RejectCount {
  @Field(() => String, { description: "A short code, such as `bad_time`." })
  reason!: string;

  @Field(() => Int, { description: "How many. One that recurs counts once a day." })
  count!: number;

  @Field(() => DateTime, { description: "When the latest was refused." })
  latest!: number;

  @Field(() => String, { description: "What was wrong with the latest." })
  example!: string;
}

@ObjectType({ description: "A row or payload that was refused." })
export class Reject {
  @Field(() => DateTime, { description: "When it was fetched or imported." })
  rejectedAt!: number;

  @Field(() => String, { description: "A short code, such as `bad_time`." })
  reason!: string;

  @Field(() => String, { description: "What was wrong with it." })
  detail!: string;

  @Field(() => String, { nullable: true, description: "The file or source that it came from." })
  source!: string | null;

  @Field(() => String, {
    nullable: true,
    description: "Its first 2,000 characters; null when it isn't text. The `rejects` table has it whole.",
  })
  excerpt!: string | null;
}

@ObjectType({ description: "A page of rejects, oldest first." })
export class RejectPage extends Paged {
  @Field(() => [Reject], { description: "The rejects." })
  items!: Reject[];
}
