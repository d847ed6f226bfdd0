import { UserError } from "../../base/errors.js";
import { DAY } from "../../base/time.js";
import { DEFAULT_CLUSTERS, MAX_CLUSTERS } from "../../config/models.js";
import { identifier, sql } from "../../lake/sql.js";
import { type RegressionScores, regressionScores, skillOf } from "../evaluation/regression.js";
import { sliceByTime, type Timed } from "../evaluation/slices.js";
import { findCentres, nearestCentre, type PlanePoint, squaredDistance } from "../learners/clusters.js";
import { notEnoughData } from "../models/contest.js";
import type { ModelDefinition } from "../models/definition.js";
import type { TrainedModel } from "../models/model.js";
import { sampleOf, trainingRange } from "../models/training-data.js";
import { type Plane, POSITION_TABLES, planeOf, positionsOn } from "./positions.js";

const MAX_POINTS = 20_000;
const POINTS_PER_CLUSTER = 4;

export interface Parameters {
  plane: Plane;
  centres: PlanePoint[];
}

interface Position extends Timed {
  point: PlanePoint;
}

export const hotspots: ModelDefinition = {
  kind: "HOTSPOTS",

  async train(lake, feed, { clusters = DEFAULT_CLUSTERS, range: asked }) {
    if (!Number.isInteger(clusters) || clusters < 1 || clusters > MAX_CLUSTERS) {
      throw new UserError("BAD_ARGUMENT", `The number of clusters must be from 1 to ${MAX_CLUSTERS}, not ${clusters}.`);
    }
    const advice = "Record or import vehicle positions into this feed, or ask for fewer clusters.";
    const needs = { cases: POINTS_PER_CLUSTER * clusters, what: "vehicle positions", advice };
    for (const table of POSITION_TABLES) {
      const range = await trainingRange(lake, table, feed, 30 * DAY, asked);
      const plane = await planeOf(lake, table, feed, range);
      if (!plane) continue;
      const rows = await positionsOn(lake, plane, feed, range);
      const time = identifier(table.time);
      const positions = await lake.query<Position>(sql`
        SELECT ${time} AS "at", ${time} AS "knownAt", [east, north] AS point FROM (${sampleOf(table, rows, MAX_POINTS)})`);
      if (positions.length < needs.cases) throw notEnoughData(needs, positions.length);
      const [span] = await lake.query<{ dataFrom: number; dataTo: number }>(sql`
        SELECT min(${time}) AS "dataFrom", max(${time}) AS "dataTo" FROM ${rows}`);
      return [{ ...cluster(plane, positions, clusters), ...span! }];
    }
    throw notEnoughData(needs, 0);
  },
};

/** The error is the distance to the nearest centre, and the baseline one centre at the mean position. */
function cluster(
  plane: Plane,
  positions: readonly Position[],
  k: number,
): Omit<TrainedModel<Parameters>, "dataFrom" | "dataTo"> {
  const centresOf = (some: readonly Position[], count: number): PlanePoint[] =>
    findCentres(
      some.map(({ point }) => point),
      count,
    );
  const { beforeTest, test } = sliceByTime(positions);
  // One snapshot has hotspots too, but no later positions to score them on.
  const isScored = beforeTest.length >= POINTS_PER_CLUSTER * k;
  const centres = centresOf(positions, k).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const earlier = isScored ? centresOf(beforeTest, k) : centres;
  const scores = {
    train: distances(earlier, isScored ? beforeTest : positions),
    test: isScored ? distances(earlier, test) : null,
    baseline: isScored ? distances(centresOf(beforeTest, 1), test) : null,
  };
  return {
    target: null,
    algorithm: "k-means",
    unit: "m",
    isBaseline: false,
    chosen: true,
    note: isScored
      ? "The centres describe all the data. The scores are those of centres found without its last fifth."
      : "The positions cover too short a time for a test slice.",
    skill: scores.test && scores.baseline ? skillOf(scores.test.mae, scores.baseline.mae) : null,
    testFrom: isScored ? test[0]!.at : null,
    features: [],
    scores: {
      ...scores,
      validationError: null,
      classification: null,
      baselineClassification: null,
      measures: [{ name: "clusters", description: "Number of clusters", value: centres.length }],
    },
    testPoints: [],
    parameters: { plane, centres },
  };
}

function distances(centres: readonly PlanePoint[], positions: readonly Position[]): RegressionScores {
  const meters = positions.map(({ point }) =>
    Math.sqrt(squaredDistance(point, centres[nearestCentre(centres, point)]!)),
  );
  return regressionScores(new Float64Array(meters.length), meters);
}
