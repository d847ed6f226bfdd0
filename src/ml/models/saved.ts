import { LakeCache } from "../../analytics/timetable/lake-cache.js";
import type { Lake } from "../../lake/lake.js";
import { equalsIfGiven, type Sql, sql } from "../../lake/sql.js";
import { models } from "../../lake/tables/models.js";
import type { Row } from "../../lake/tables/table.js";
import { appendRows } from "../../lake/write/staging.js";
import type { ModelKind, ModelReport, TestPoint, TrainedModel } from "./model.js";

export interface SavedModel extends ModelReport {
  feed: string;
  kind: ModelKind;
  version: number;
  trainedAt: number;
  serving: boolean;
}

export interface ModelFilter {
  kind?: ModelKind | null | undefined;
  serving?: boolean | null | undefined;
  /** Default: only the newest of each kind, target and algorithm. */
  allVersions?: boolean;
}

const MAX_LISTED = 1000;
const cachedPoints = new LakeCache<TestPoint[]>(100);

/** Stores a training run in one commit, so that readers never see two serving models, or none. */
export async function saveModels(
  lake: Lake,
  feed: string,
  kind: ModelKind,
  run: readonly TrainedModel[],
): Promise<SavedModel[]> {
  const [last] = await lake.query<{ version: number | null; trained_at: number | null }>(sql`
    SELECT max(version) AS version, max(trained_at) AS trained_at
    FROM ${await lake.scan(models, { feed, equals: { kind } })}`);
  const version = (last?.version ?? 0) + 1;
  // The newest run serves, so its time must be the latest even if this machine's clock is behind.
  const trainedAt = Math.max(lake.clock(), (last?.trained_at ?? 0) + 1);
  const rows = run.map((model) => ({
    kind,
    target: model.target,
    algorithm: model.algorithm,
    version,
    trained_at: trainedAt,
    unit: model.unit,
    is_baseline: model.isBaseline,
    chosen: model.chosen,
    note: model.note,
    skill: model.skill,
    data_from: model.dataFrom,
    data_to: model.dataTo,
    test_from: model.testFrom,
    features: JSON.stringify(model.features),
    scores: JSON.stringify(model.scores),
    test_points: JSON.stringify(model.testPoints),
    parameters: JSON.stringify(model.parameters),
  }));
  await appendRows(lake, models, feed, rows);
  return rows.map((row) => savedModelOf(feed, { ...row, serving: row.chosen }));
}

type ListedRow = Omit<Row<typeof models>, "parameters" | "test_points"> & { serving: boolean };

/** Newest first within a kind and target, and the chosen model of a run before the others. */
export async function listModels(lake: Lake, feed: string, filter: ModelFilter = {}): Promise<SavedModel[]> {
  const rows = await lake.query<ListedRow>(sql`
    SELECT * FROM (
      SELECT * EXCLUDE (parameters, test_points),
             chosen AND trained_at = max(trained_at) OVER (PARTITION BY kind, target) AS serving
      FROM ${await lake.scan(models, { feed, equals: { kind: filter.kind } })}
      QUALIFY ${filter.allVersions ?? false} OR trained_at = max(trained_at) OVER (PARTITION BY kind, target, algorithm)
    )
    WHERE ${equalsIfGiven("serving", filter.serving)}
    ORDER BY kind, trained_at DESC, target, chosen DESC, is_baseline, algorithm
    LIMIT ${MAX_LISTED}`);
  return rows.map((row) => savedModelOf(feed, row));
}

export function loadTestPoints(lake: Lake, model: SavedModel): Promise<TestPoint[]> {
  const key = [model.feed, model.kind, model.target ?? "", model.algorithm, model.trainedAt];
  return cachedPoints.get(lake, key, async () => (await loadJson(lake, model, sql`test_points`)) as TestPoint[]);
}

export function loadParameters(lake: Lake, model: SavedModel): Promise<unknown> {
  return loadJson(lake, model, sql`parameters`);
}

async function loadJson(lake: Lake, model: SavedModel, column: Sql): Promise<unknown> {
  const { feed, kind, target, algorithm, trainedAt } = model;
  const range = { from: trainedAt, to: trainedAt + 1 };
  const [row] = await lake.query<{ json: string }>(sql`
    SELECT ${column} AS json FROM ${await lake.scan(models, { feed, range, equals: { kind, target, algorithm } })}`);
  return JSON.parse(row!.json);
}

function savedModelOf(feed: string, row: ListedRow): SavedModel {
  return {
    feed,
    kind: row.kind as ModelKind,
    target: row.target,
    algorithm: row.algorithm,
    version: row.version,
    trainedAt: row.trained_at,
    unit: row.unit,
    isBaseline: row.is_baseline,
    chosen: row.chosen,
    serving: row.serving,
    note: row.note,
    skill: row.skill,
    dataFrom: row.data_from,
    dataTo: row.data_to,
    testFrom: row.test_from,
    features: JSON.parse(row.features),
    scores: JSON.parse(row.scores),
  };
}
