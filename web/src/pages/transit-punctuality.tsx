import type { ReactNode } from "react";
import { useQuery } from "../api/use-query.js";
import { Card, Figures } from "../charts/card.js";
import { HeatMap } from "../charts/tables.js";
import { TimeChart } from "../charts/time-chart.js";
import { byName, counted, duration, number, percent } from "../text/quantities.js";
import type { Period } from "../view/period.js";

export interface RouteScope {
  period: Period;
  /** Undefined for all routes. */
  routeId: string | undefined;
  labelOf(routeId: string): string;
  linkToRoute(routeId: string): string;
}

export const minutes = (seconds: number | null): number | null => (seconds === null ? null : seconds / 60);

export function Punctuality(scope: RouteScope): ReactNode {
  return (
    <>
      <Summary {...scope} />
      <DelayOverTime {...scope} />
      <ByRouteAndHour {...scope} />
    </>
  );
}

function Summary({ period, routeId }: RouteScope): ReactNode {
  const $ = { ...period.scope, routeId };
  const answer = useQuery({
    punctuality: {
      $,
      visits: true,
      onTimeShare: true,
      earlyShare: true,
      lateShare: true,
      medianDelaySeconds: true,
      p90DelaySeconds: true,
    },
    headways: { $, excessWaitSeconds: true, bunchedShare: true },
    missedTrips: { $, missed: true, expected: true },
  });
  return (
    <Card
      title="Punctuality"
      about="On time is from 1 minute early to 5 minutes late"
      width="full"
      answer={answer}
      isEmpty={(data) => data.punctuality.visits === 0}
    >
      {({ punctuality, headways, missedTrips }) => (
        <Figures
          figures={[
            ["On time", percent(punctuality.onTimeShare, 1), `of ${counted(punctuality.visits, "stop visit")}`],
            ["Late", percent(punctuality.lateShare, 1), `and ${percent(punctuality.earlyShare, 1)} early`],
            [
              "Median delay",
              duration(punctuality.medianDelaySeconds),
              `1 in 10 over ${duration(punctuality.p90DelaySeconds)}`,
            ],
            ["Excess wait", duration(headways.excessWaitSeconds), "beyond the timetable's"],
            ["Bunched", percent(headways.bunchedShare, 1), "of gaps between vehicles"],
            ["Trips not seen", number(missedTrips.missed), `of ${number(missedTrips.expected)} scheduled`],
          ]}
        />
      )}
    </Card>
  );
}

function DelayOverTime({ period, routeId }: RouteScope): ReactNode {
  const answer = useQuery({
    punctualityWindows: {
      $: { ...period.scope, size: period.size, routeId },
      start: true,
      end: true,
      p10DelaySeconds: true,
      medianDelaySeconds: true,
      p90DelaySeconds: true,
    },
  });
  return (
    <Card
      title="Delay over time"
      about={`Minutes behind the timetable at stops, in each ${period.sizeText}`}
      width="full"
      answer={answer}
      isEmpty={(data) => data.punctualityWindows.length === 0}
    >
      {(data) => (
        <TimeChart
          period={period}
          windows={data.punctualityWindows}
          unit="min"
          series={[{ name: "Median", value: (row) => minutes(row.medianDelaySeconds) }]}
          band={{
            name: "Middle 80%",
            low: (row) => minutes(row.p10DelaySeconds),
            high: (row) => minutes(row.p90DelaySeconds),
          }}
        />
      )}
    </Card>
  );
}

function ByRouteAndHour({ period, routeId, labelOf }: RouteScope): ReactNode {
  const answer = useQuery({
    punctualityByRouteAndHour: {
      $: { ...period.scope, routeId },
      routeId: true,
      hour: true,
      visits: true,
      onTimeShare: true,
    },
    punctualityByRoute: { $: { ...period.scope, routeId }, routeId: true, visits: true, onTimeShare: true },
  });
  return (
    <Card
      title="On time by route and hour"
      about="Share of stop visits that were on time, %, by hour of the day"
      width="full"
      answer={answer}
      isEmpty={(data) => data.punctualityByRoute.length === 0}
    >
      {({ punctualityByRoute, punctualityByRouteAndHour }) => {
        const routes = punctualityByRoute.toSorted((a, b) => byName(labelOf(a.routeId), labelOf(b.routeId)));
        const hours = [...new Set(punctualityByRouteAndHour.map(({ hour }) => hour))].sort((a, b) => a - b);
        const cells = new Map(punctualityByRouteAndHour.map((cell) => [`${cell.hour} ${cell.routeId}`, cell]));
        return (
          <HeatMap
            corner="Route"
            rows={routes.map((route) => labelOf(route.routeId))}
            columns={["All", ...hours.map((hour) => String(hour).padStart(2, "0"))]}
            edges={[40, 55, 70, 80, 90, 97]}
            classes={["Under 40%", "40–54%", "55–69%", "70–79%", "80–89%", "90–96%", "97% or more"]}
            cell={(row, column) => {
              const cell = column === 0 ? routes[row] : cells.get(`${hours[column - 1]} ${routes[row]!.routeId}`);
              if (cell?.onTimeShare == null) return undefined;
              const value = Math.round(100 * cell.onTimeShare);
              return { value, text: String(value), detail: `${value}% of ${counted(cell.visits, "stop visit")}` };
            }}
          />
        );
      }}
    </Card>
  );
}
