/** Transit's ETA Accuracy Benchmark: by minutes before the actual arrival, how early and how late a vehicle may come. */
const BUCKETS = [
  { fromMinutes: 0, toMinutes: 3, earlySeconds: 30, lateSeconds: 90 },
  { fromMinutes: 3, toMinutes: 6, earlySeconds: 60, lateSeconds: 150 },
  { fromMinutes: 6, toMinutes: 10, earlySeconds: 60, lateSeconds: 210 },
  { fromMinutes: 10, toMinutes: 15, earlySeconds: 90, lateSeconds: 270 },
] as const;

export const BENCHMARK_SECONDS = 15 * 60;

export interface EtaSample {
  /** From the prediction to the actual arrival. */
  secondsBefore: number;
  /** Actual minus predicted: positive when the vehicle came later. */
  errorSeconds: number;
}

/** The plain mean of the four buckets' shares of accurate predictions. Null unless each bucket has some. */
export function etaAccuracy(samples: readonly EtaSample[]): number | null {
  let sum = 0;
  for (const { fromMinutes, toMinutes, earlySeconds, lateSeconds } of BUCKETS) {
    const own = samples.filter(
      ({ secondsBefore }) => secondsBefore >= 60 * fromMinutes && secondsBefore < 60 * toMinutes,
    );
    if (own.length === 0) return null;
    sum +=
      own.filter(({ errorSeconds }) => errorSeconds >= -earlySeconds && errorSeconds <= lateSeconds).length /
      own.length;
  }
  return sum / BUCKETS.length;
}
