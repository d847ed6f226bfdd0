import * as Plot from "@observablehq/plot";
import type { Schema, Selected } from "movelake/client";
import type { ReactNode } from "react";
import { lateness } from "../text/quantities.js";
import { clockText, type Span } from "../text/time.js";
import { DELAY_CLASSES, delayClassOf, delayColour, UNMEASURED } from "../view/delay-classes.js";
import { Legend } from "./card.js";
import { Chart, TIP, timeAxis, valueAxis } from "./chart.js";

export const TIME_DISTANCE = {
  directionId: true,
  stops: { stopId: true, stopName: true, distanceMeters: true },
  trips: {
    tripId: true,
    points: { stopId: true, distanceMeters: true, actualTime: true, scheduledTime: true, delaySeconds: true },
  },
} as const;

type Direction = Selected<Schema.TimeDistance, typeof TIME_DISTANCE>;

const HEIGHT = 420;

export function TimeDistanceChart({
  direction,
  span,
  zone,
}: {
  direction: Direction;
  span: Span;
  zone: string;
}): ReactNode {
  const names = new Map(direction.stops.map(({ stopId, stopName }) => [stopId, stopName ?? stopId]));
  const calls = direction.trips.flatMap(({ tripId, points }, trip) =>
    points.map((point) => ({ ...point, trip, tripId, km: point.distanceMeters / 1000 })),
  );
  type Call = (typeof calls)[number];
  const actual = (call: Call): Date => new Date(call.actualTime);
  const describe = (call: Call): string =>
    `${names.get(call.stopId)}\n${clockText(call.actualTime, zone)}, ${lateness(call.delaySeconds)}\nTrip ${call.tripId}`;

  const length = direction.stops.at(-1)?.distanceMeters || 1;
  const labelled: Direction["stops"] = [];
  for (const stop of direction.stops) {
    if (stop.distanceMeters - (labelled.at(-1)?.distanceMeters ?? -length) > (length * 18) / HEIGHT)
      labelled.push(stop);
  }
  const km = ({ distanceMeters }: { distanceMeters: number }): number => distanceMeters / 1000;

  const options = (width: number): Plot.PlotOptions => {
    const hasNames = width > 640;
    return {
      height: HEIGHT,
      marginLeft: 34,
      marginRight: hasNames ? 170 : 16,
      x: timeAxis(span, zone, hasNames ? width - 170 : width),
      y: { ...valueAxis("km along the route"), grid: false, nice: false, domain: [0, length / 1000] },
      color: { type: "identity" },
      marks: [
        Plot.ruleY(labelled, { y: km, stroke: "var(--line)" }),
        hasNames
          ? Plot.text(labelled, {
              y: km,
              text: (stop) => names.get(stop.stopId),
              frameAnchor: "right",
              textAnchor: "start",
              dx: 8,
              lineWidth: 13,
              textOverflow: "ellipsis",
            })
          : null,
        Plot.line(calls, {
          x: (call) => new Date(call.scheduledTime),
          y: "km",
          z: "trip",
          stroke: "var(--track)",
          strokeWidth: 1,
          strokeDasharray: "2 4",
          clip: true,
        }),
        Plot.line(calls, {
          x: actual,
          y: "km",
          z: "trip",
          stroke: (call) => delayColour(delayClassOf(call.delaySeconds)),
          strokeWidth: 2.2,
          clip: true,
        }),
        Plot.tip(calls, Plot.pointer({ x: actual, y: "km", title: describe, ...TIP })),
      ],
    };
  };
  const classes = DELAY_CLASSES.slice(0, UNMEASURED).map(({ name }, index) => ({
    name,
    colour: delayColour(index),
    shape: "line" as const,
  }));
  return (
    <>
      <Chart label="Each trip's kilometres along the route over time" shows={[direction, span]} options={options} />
      <Legend entries={[...classes, { name: "Timetable", colour: "var(--track)", shape: "dashes" }]} />
    </>
  );
}
