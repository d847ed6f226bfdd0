import { SECOND, type TimeRange } from "../base/time.js";
import type { Derivation } from "../lake/derive/derivation.js";
import type { Lake } from "../lake/lake.js";
import { type Sql, sql } from "../lake/sql.js";
import { predictions } from "../lake/tables/models.js";
import { appendRows } from "../lake/write/staging.js";
import { skillOf } from "./evaluation/regression.js";
import type { StreamPredictions } from "./models/definition.js";
import { commandName, type ModelKind } from "./models/model.js";
import { servingModels } from "./models/serving.js";
import { MODEL_DEFINITIONS } from "./registry.js";

/** For each kind, keeps what a feed's serving model predicts from newly arrived rows. */
export const PREDICTION_DERIVATIONS: readonly Derivation[] = MODEL_DEFINITIONS.flatMap(({ kind, stream }) =>
  stream ? [predictionDerivation(kind, stream)] : [],
);

function predictionDerivation(kind: ModelKind, stream: StreamPredictions): Derivation {
  return {
    name: `predictions-${commandName(kind)}`,
    inputs: [stream.input],
    output: predictions,
    everyMs: 30 * SECOND,
    appliesTo: async (lake, feed) => (await servingModels(lake, feed, kind)).length > 0,
    async derive({ lake, feed, changed }) {
      const arrived = changed(stream.input);
      // A prediction about data that the model has seen would flatter it.
      const seenUntil = Math.max(...(await servingModels(lake, feed, kind)).map(({ dataTo }) => dataTo));
      const range = { from: Math.max(arrived[0]!.from, seenUntil + 1), to: arrived.at(-1)!.to };
      if (range.from >= range.to) return;
      const made = await stream.predict(lake, feed, range);
      await appendRows(
        lake,
        predictions,
        feed,
        made.map((prediction) => ({ ...prediction, kind })),
      );
    },
  };
}

export interface PredictionFilter {
  feed: string;
  kind: ModelKind;
  /** Of `as_of`. */
  range: TimeRange;
  target?: string | null | undefined;
  subjectId?: string | null | undefined;
}

export interface KeptPrediction {
  target: string | null;
  subjectId: string;
  asOf: number;
  dueAt: number;
  predicted: number;
  baseline: number;
  low: number | null;
  high: number | null;
  probability: number | null;
  actual: number | null;
  algorithm: string;
  modelVersion: number;
}

export interface StreamScores {
  target: string | null;
  predictions: number;
  scored: number;
  mae: number | null;
  rmse: number | null;
  baselineMae: number | null;
  logLoss: number | null;
  baselineLogLoss: number | null;
  intervalCoverage: number | null;
  skill: number | null;
}

/** The newest first. */
export async function keptPredictions(lake: Lake, filter: PredictionFilter, limit: number): Promise<KeptPrediction[]> {
  const order = sql`ORDER BY as_of DESC, subject_id, target, due_at`;
  const newest = sql`(FROM ${await madeIn(lake, filter)} ${order} LIMIT ${limit})`;
  return lake.query<KeptPrediction>(sql`
    SELECT target, subject_id AS "subjectId", as_of AS "asOf", due_at AS "dueAt", predicted, baseline, low, high,
           probability, actual, algorithm, model_version AS "modelVersion"
    FROM ${await withOutcomes(lake, filter, newest)} ${order}`);
}

/** Outcomes are looked up when asked for, so data that arrives late still counts. */
export async function scorePredictions(lake: Lake, filter: PredictionFilter): Promise<StreamScores[]> {
  const isFlag = filter.kind === "DELAY_FLAG";
  const logLossOf = (chance: Sql): Sql =>
    isFlag ? sql`avg(-ln(greatest(1e-15, 1 - abs(actual - ${chance})))) FILTER (actual IS NOT NULL)` : sql`NULL`;
  const rows = await lake.query<Omit<StreamScores, "skill">>(sql`
    SELECT target, count(*) AS predictions, count(actual) AS scored,
           avg(abs(predicted - actual)) AS mae, sqrt(avg((predicted - actual) ** 2)) AS rmse,
           avg(abs(baseline - actual)) AS "baselineMae",
           ${logLossOf(sql`predicted`)} AS "logLoss", ${logLossOf(sql`baseline`)} AS "baselineLogLoss",
           avg((actual BETWEEN low AND high)::INTEGER) AS "intervalCoverage"
    FROM ${await withOutcomes(lake, filter, await madeIn(lake, filter))} GROUP BY target ORDER BY target`);
  return rows.map((row) => {
    const [error, baselineError] = isFlag ? [row.logLoss, row.baselineLogLoss] : [row.mae, row.baselineMae];
    return { ...row, skill: error === null || baselineError === null ? null : skillOf(error, baselineError) };
  });
}

function madeIn(lake: Lake, { feed, kind, range, target, subjectId }: PredictionFilter): Promise<Sql> {
  return lake.scan(predictions, { feed, range, equals: { kind, target, subject_id: subjectId } });
}

async function withOutcomes(lake: Lake, { feed, kind, range }: PredictionFilter, made: Sql): Promise<Sql> {
  const stream = MODEL_DEFINITIONS.find((definition) => definition.kind === kind)?.stream;
  return sql`(${(await stream?.outcomes(lake, feed, made, range)) ?? sql`SELECT *, NULL::DOUBLE AS actual FROM ${made}`})`;
}
