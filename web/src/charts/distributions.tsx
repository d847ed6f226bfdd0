import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { figure, number } from "../text/quantities.js";
import { Chart, TIP, tickNumber, valueAxis } from "./chart.js";

interface Bin {
  from: number;
  to: number;
  count: number;
}

const across = (label: string, width: number): Plot.ScaleOptions => ({
  label,
  labelArrow: "none",
  labelAnchor: "center",
  ticks: Math.min(10, width / 70),
  tickSize: 4,
  tickFormat: tickNumber,
});

interface HistogramProps {
  histogram: { bins: readonly Bin[]; mean: number | null };
  name: string;
  unit: string;
  counts: string;
  colour: string;
}

export function Histogram({ histogram, name, unit, counts, colour }: HistogramProps): ReactNode {
  const { bins, mean } = histogram;
  const describe = ({ from, to, count }: Bin): string =>
    `${figure(from)} to ${figure(to)} ${unit}\n${number(count)} ${counts}`;
  const options = (width: number): Plot.PlotOptions => ({
    height: 250,
    marginBottom: 42,
    x: across(`${name}, ${unit}`, width),
    y: valueAxis(counts),
    marks: [
      Plot.rectY(bins, {
        x1: "from",
        x2: "to",
        y: "count",
        fill: colour,
        insetRight: 1,
        title: describe,
        tip: { pointer: "x", ...TIP },
      }),
      Plot.ruleY([0], { stroke: "var(--edge)" }),
      Plot.ruleX([mean], { stroke: "var(--ink)", strokeDasharray: "3 3" }),
      Plot.text([mean], {
        x: (at) => at,
        text: (at) => `mean ${figure(at)}`,
        frameAnchor: "top",
        dy: -13,
        fill: "var(--ink)",
      }),
    ],
  });
  return <Chart label={`Histogram of ${name}, in ${unit}`} shows={[histogram, name]} options={options} />;
}

interface Outcome {
  actual: number;
  predicted: number;
}

export function PredictedAgainstActual({ points, unit }: { points: readonly Outcome[]; unit: string }): ReactNode {
  const values = points.flatMap(({ actual, predicted }) => [actual, predicted]);
  const domain = [Math.min(...values), Math.max(...values)];
  const describe = ({ actual, predicted }: Outcome): string =>
    `Predicted: ${figure(predicted)} ${unit}\nActual: ${figure(actual)} ${unit}`;
  const options = (width: number): Plot.PlotOptions => ({
    height: 320,
    marginBottom: 42,
    x: { ...across(`Actual, ${unit}`, width), domain, nice: true, grid: true },
    y: { ...valueAxis(`Predicted, ${unit}`), domain },
    marks: [
      Plot.line(domain, { x: (at) => at, y: (at) => at, stroke: "var(--muted)", strokeDasharray: "4 4" }),
      Plot.dot(points, {
        x: "actual",
        y: "predicted",
        r: 3,
        fill: "var(--series-1)",
        fillOpacity: 0.45,
        title: describe,
        tip: TIP,
      }),
    ],
  });
  return <Chart label={`Predicted against actual values, in ${unit}`} shows={points} options={options} />;
}

interface HourChartProps {
  unit: string;
  hours: readonly { hour: number; observed: number | null; scheduled: number | null }[];
}

/** Bars of what was observed in each hour of the day, with a tick for what the timetable promised. */
export function HourChart({ hours, unit }: HourChartProps): ReactNode {
  type Hour = (typeof hours)[number];
  const clock = (hour: number): string => `${String(hour).padStart(2, "0")}:00`;
  const describe = ({ hour, observed, scheduled }: Hour): string =>
    `From ${clock(hour)}\nObserved: ${figure(observed)} ${unit}\nTimetable: ${figure(scheduled)} ${unit}`;
  const options = (width: number): Plot.PlotOptions => ({
    x: {
      type: "band",
      label: null,
      tickSize: 0,
      padding: 0.25,
      tickFormat: clock,
      ticks: hours.map(({ hour }) => hour).filter((_, at) => at % Math.ceil((hours.length * 56) / width) === 0),
    },
    y: valueAxis(unit),
    marks: [
      Plot.barY(hours, {
        x: "hour",
        y: "observed",
        fill: "var(--series-1)",
        title: describe,
        tip: { pointer: "x", ...TIP },
      }),
      Plot.tickY(hours, { x: "hour", y: "scheduled", stroke: "var(--series-2)", strokeWidth: 3, inset: -1.5 }),
      Plot.ruleY([0], { stroke: "var(--edge)" }),
    ],
  });
  return <Chart label={`Observed and scheduled ${unit} by hour of the day`} shows={hours} options={options} />;
}
