import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { figure } from "../text/quantities.js";
import { spanText } from "../text/time.js";
import type { Period } from "../view/period.js";
import { Legend, seriesColour } from "./card.js";
import { Chart, TIP, timeAxis, valueAxis } from "./chart.js";

interface Window {
  start: string;
  end: string;
}

type Measure<Row> = (row: Row) => number | null | undefined;

export interface Series<Row> {
  name: string;
  value: Measure<Row>;
  colour?: string;
}

interface TimeChartProps<Row> {
  period: Period;
  windows: readonly Row[];
  unit: string;
  series: readonly Series<Row>[];
  /** Bars are stacked. */
  kind?: "lines" | "bars";
  band?: { name: string; low: Measure<Row>; high: Measure<Row> };
  fromZero?: boolean;
  height?: number;
}

interface Point {
  from: number;
  to: number;
  values: (number | undefined)[];
  low?: number | undefined;
  high?: number | undefined;
}

/** Puts an empty point in each gap, so that a line doesn't cross an outage. A sparse feed's usual gap is no outage. */
function withGaps(points: readonly Point[]): Point[] {
  const steps = points.slice(1).map((point, before) => point.from - points[before]!.from);
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1] ?? 0;
  return points.flatMap((point, index) =>
    (steps[index] ?? 0) > 2.5 * usual ? [point, { from: point.to, to: point.to, values: [] }] : [point],
  );
}

export function TimeChart<Row extends Window>(props: TimeChartProps<Row>): ReactNode {
  const { period, windows, unit, series, kind = "lines", band, fromZero = true, height = 230 } = props;
  const colours = series.map(({ colour }, index) => colour ?? seriesColour(index));
  const points = windows.map(
    (row): Point => ({
      from: Date.parse(row.start),
      to: Date.parse(row.end),
      values: series.map(({ value }) => value(row) ?? undefined),
      low: band?.low(row) ?? undefined,
      high: band?.high(row) ?? undefined,
    }),
  );
  const middle = ({ from, to }: Point): Date => new Date((from + to) / 2);
  const below = ({ values }: Point, count: number): number =>
    values.slice(0, count).reduce<number>((total, value = 0) => total + value, 0);
  const describe = ({ from, to, values, low, high }: Point): string =>
    [
      spanText(from, to, period.zone),
      ...series.map(({ name }, index) => `${name}: ${figure(values[index]).replace(/\.0+$/, "")} ${unit}`),
      ...(band ? [`${band.name}: ${figure(low)} to ${figure(high)} ${unit}`] : []),
    ].join("\n");

  const marksOf = (colour: string, index: number): Plot.Markish => {
    if (kind === "bars") {
      const y = { y1: (point: Point) => below(point, index), y2: (point: Point) => below(point, index + 1) };
      return Plot.rect(points, { x1: "from", x2: "to", ...y, fill: colour, insetRight: 0.7 });
    }
    const line = withGaps(points);
    const y = (point: Point): number | undefined => point.values[index];
    const lone = line.filter(
      (_, at) => line[at - 1]?.values[index] === undefined && line[at + 1]?.values[index] === undefined,
    );
    return [
      Plot.line(line, { x: middle, y, stroke: colour, strokeWidth: 2 }),
      Plot.dot(lone, { x: middle, y, fill: colour, r: 2.5 }),
    ];
  };

  const options = (width: number): Plot.PlotOptions => ({
    height,
    x: timeAxis(period, period.zone, width),
    y: { ...valueAxis(unit), zero: fromZero, ticks: height / 50 },
    marks: [
      band && Plot.areaY(withGaps(points), { x: middle, y1: "low", y2: "high", fill: colours[0]!, fillOpacity: 0.16 }),
      fromZero ? Plot.ruleY([0], { stroke: "var(--edge)" }) : null,
      colours.map(marksOf),
      Plot.ruleX(points, Plot.pointerX({ x: middle, stroke: "var(--muted)" })),
      Plot.tip(points, Plot.pointerX({ x: middle, title: describe, frameAnchor: "top", ...TIP })),
    ],
  });

  const names = series.map(({ name }) => name);
  const entries = names.map((name, index) => ({
    name,
    colour: colours[index]!,
    shape: kind === "bars" ? ("box" as const) : ("line" as const),
  }));
  if (band)
    entries.push({ name: band.name, colour: `color-mix(in srgb, ${colours[0]} 25%, transparent)`, shape: "box" });
  return (
    <>
      <Chart
        label={`${names.join(", ")} over time, in ${unit}`}
        shows={[points, names, unit, period.scope]}
        options={options}
      />
      {entries.length > 1 && <Legend entries={entries} />}
    </>
  );
}
