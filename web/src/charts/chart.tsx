import * as Plot from "@observablehq/plot";
import { memo, type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { figure, number } from "../text/quantities.js";
import { DAY, floorInZone, roundStep, type Span, tickText } from "../text/time.js";

interface ChartProps {
  label: string;
  /** The chart is drawn again only when this differs, so a tooltip outlives the page's refreshes. */
  shows: unknown;
  options(width: number): Plot.PlotOptions;
}

function UnmemoisedChart({ label, options }: ChartProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry!.contentRect.width)));
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (width === 0) return;
    const frameSize = { width, height: 230, marginTop: 26, marginLeft: 46, marginRight: 16, marginBottom: 26 };
    frame.current!.replaceChildren(Plot.plot({ className: "plot", ...frameSize, ...options(width) }));
  }, [width, options]);

  return <div ref={frame} className="chart" role="img" aria-label={label} />;
}

export const Chart = memo(UnmemoisedChart, (a, b) => JSON.stringify(a.shows) === JSON.stringify(b.shows));

export const tickNumber = (value: number): string =>
  Number.isInteger(value)
    ? Math.abs(value) >= 1e5
      ? `${number(value / 1000)}k`
      : number(value)
    : figure(value).replace(/\.?0+$/, "");

export const valueAxis = (unit: string): Plot.ScaleOptions => ({
  label: unit,
  labelArrow: "none",
  grid: true,
  nice: true,
  ticks: 5,
  tickSize: 0,
  tickFormat: tickNumber,
});

/** Runs in true time, with ticks at round times of the zone's clocks, so a change of the clocks tears no line. */
export function timeAxis(span: Span, zone: string, width: number): Plot.ScaleOptions {
  const step = roundStep(span, Math.max(5, width / 90), 60_000);
  const ticks = new Set<number>();
  for (let at = floorInZone(span.from, step, zone); at <= span.to + step; at += step) {
    // Half a step ahead, since a day is not always 24 hours long.
    const tick = floorInZone(at + Math.min(step, DAY) / 2, step, zone);
    if (tick >= span.from && tick <= span.to) ticks.add(tick);
  }
  const tickFormat = (at: Date): string => tickText(at.getTime(), zone);
  return {
    type: "utc",
    domain: [span.from, span.to],
    ticks: [...ticks].map((at) => new Date(at)),
    tickFormat,
    tickSize: 4,
    label: null,
  };
}

export const TIP = {
  fill: "var(--surface)",
  stroke: "var(--edge)",
  lineHeight: 1.3,
  lineWidth: 28,
  fontSize: 12,
} as const;
