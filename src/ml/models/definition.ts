import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import type { Sql } from "../../lake/sql.js";
import type { predictions } from "../../lake/tables/models.js";
import type { NewRow, Table } from "../../lake/tables/table.js";
import type { ModelKind, TrainedModel } from "./model.js";
import type { SavedModel } from "./saved.js";

/** Plain data, so that it can be sent to another thread. */
export interface TrainingOptions {
  /** The data to learn from. Default: the feed's newest, as far back as the kind finds useful. */
  range?: TimeRange | undefined;
  /** The zone of local hours and weekdays. Default: the one that the feed's data names or implies. */
  timezone?: string | undefined;
  /** The feed whose weather applies. Default: the feed itself, or else the nearest within 50 km. */
  weatherFeed?: string | undefined;
  /** How many hotspots to find. */
  clusters?: number | undefined;
  /** How many reports arrival delay samples. Fewer train sooner, and a little worse. Default: 30,000. */
  maxReports?: number | undefined;
}

/** Trains somewhere else than on the calling thread, and resolves to the new version's models. */
export type Trainer = (feed: string, kind: ModelKind, options: TrainingOptions) => Promise<SavedModel[]>;

export type NewPrediction = Omit<NewRow<typeof predictions>, "kind">;

/** How a kind predicts as data arrives, and finds out what then happened. */
export interface StreamPredictions {
  /** The table whose new rows prompt predictions. */
  input: Table;
  /**
   * A bounded number of predictions from the input's rows in the range, which starts after all that the serving model
   * was trained and tested on. Ranges may overlap from call to call; a prediction that is already kept is ignored.
   */
  predict(lake: Lake, feed: string, range: TimeRange): Promise<NewPrediction[]>;
  /**
   * A SELECT of every row of `made`, with one more column: `actual`, which is null until it is known.
   * `made` is a relation of rows of `predictions`, with `as_of` in the range.
   */
  outcomes(lake: Lake, feed: string, made: Sql, range: TimeRange): Promise<Sql>;
}

export interface ModelDefinition {
  kind: ModelKind;
  /** Blocks its thread. Throws NOT_ENOUGH_DATA, with how much is needed. */
  train(lake: Lake, feed: string, options: TrainingOptions): Promise<TrainedModel[]>;
  stream?: StreamPredictions;
}
