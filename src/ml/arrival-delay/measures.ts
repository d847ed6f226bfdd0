import { ON_TIME } from "../../analytics/delays/punctuality.js";
import { SECOND } from "../../base/time.js";
import { skillOf } from "../evaluation/regression.js";
import type { Measure } from "../models/model.js";
import type { ArrivalCase } from "./cases.js";
import { etaAccuracy } from "./eta-benchmark.js";
import type { Outlook } from "./features.js";
import { type Forecast, type Forecaster, forecast } from "./forecaster.js";

/** Models are compared on the stops 5 to 15 scheduled minutes ahead. */
export function isScored({ aheadSeconds }: Outlook): boolean {
  return aheadSeconds >= 300 && aheadSeconds <= 900;
}

export function secondsBeforeArrival({ at, scheduledAt, actual }: ArrivalCase): number {
  return (scheduledAt - at) / SECOND + actual;
}

type Judged = Forecast & { item: ArrivalCase };

function meanOf(cases: readonly Judged[], value: (each: Judged) => number | boolean): number | null {
  return cases.length === 0 ? null : cases.reduce((sum, each) => sum + Number(value(each)), 0) / cases.length;
}

function benchmark(cases: readonly Judged[], predicted: (each: Judged) => number): number | null {
  return etaAccuracy(
    cases.map((each) => ({
      secondsBefore: secondsBeforeArrival(each.item),
      errorSeconds: each.item.actual - predicted(each),
    })),
  );
}

/** The kind's own figures on the test slice. One that the slice has no cases for is left out. */
export function measuresOf(forecaster: Forecaster, test: readonly ArrivalCase[]): Measure[] {
  const all = test.map((item): Judged => ({ ...forecast(forecaster, item), item }));
  const scored = all.filter(({ item }) => isScored(item));
  const underway = scored.filter(({ item }) => item.moment.nextStop > 0);
  const shared = all.filter(({ item }) => item.agencyDelay !== undefined);
  const own = ({ delaySeconds }: Judged): number => delaySeconds;
  const covers = ({ item, lowSeconds, highSeconds }: Judged): boolean =>
    item.actual >= lowSeconds && item.actual <= highSeconds;
  const error = meanOf(underway, ({ item, delaySeconds }) => Math.abs(item.actual - delaySeconds));
  const baselineError = meanOf(underway, ({ item }) => Math.abs(item.actual - item.currentDelay));
  const measures: [name: string, description: string, value: number | null][] = [
    ["intervalCoverage", "Share of delays inside the 80% interval, 5 to 15 minutes ahead", meanOf(scored, covers)],
    ["intervalCoverageAllStops", "Share of delays inside the 80% interval, at any distance", meanOf(all, covers)],
    [
      "intervalWidthSeconds",
      "Mean width of the 80% interval in seconds, 5 to 15 minutes ahead",
      meanOf(scored, ({ lowSeconds, highSeconds }) => highSeconds - lowSeconds),
    ],
    [
      "lateBrierScore",
      "Mean squared error of the chance of being late, 5 to 15 minutes ahead (0 is perfect)",
      meanOf(scored, ({ item, lateProbability }) => (Number(item.actual > ON_TIME.lateSeconds) - lateProbability) ** 2),
    ],
    [
      "skillUnderway",
      "Skill without the vehicles still at their first stop",
      error === null ? null : skillOf(error, baselineError!),
    ],
    ["etaAccuracy", "ETA Accuracy Benchmark, 0 to 1", benchmark(all, own)],
    ["baselineEtaAccuracy", "ETA Accuracy Benchmark of the baseline", benchmark(all, ({ item }) => item.currentDelay)],
    [
      "agencyEtaAccuracy",
      "ETA Accuracy Benchmark of the agency's own predictions",
      benchmark(shared, ({ item }) => item.agencyDelay!),
    ],
    [
      "etaAccuracyBesideAgency",
      "ETA Accuracy Benchmark on the cases that the agency also predicted",
      benchmark(shared, own),
    ],
  ];
  return measures.flatMap(([name, description, value]) => (value === null ? [] : [{ name, description, value }]));
}
