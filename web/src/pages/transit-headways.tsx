import type { ReactNode } from "react";
import { useQuery } from "../api/use-query.js";
import { Card, Legend } from "../charts/card.js";
import { HourChart } from "../charts/distributions.js";
import { Bars, Table } from "../charts/tables.js";
import { TIME_DISTANCE, TimeDistanceChart } from "../charts/time-distance.js";
import { Menu } from "../shell/controls.js";
import { IconButton } from "../shell/icon.js";
import { duration, percent, speed } from "../text/quantities.js";
import { HOUR, iso, rangeOf, spanText } from "../text/time.js";
import { changeView, choiceIn, instantIn, useAddress } from "../view/address.js";
import { minutes, type RouteScope } from "./transit-punctuality.js";

export function Headways({ period, routeId, labelOf, linkToRoute }: RouteScope): ReactNode {
  const $ = { ...period.scope, routeId };
  const byHour = useQuery({ headwaysByHour: { $, hour: true, meanWaitSeconds: true, scheduledWaitSeconds: true } });
  const byRoute = useQuery({
    headwaysByRoute: {
      $,
      routeId: true,
      meanHeadwaySeconds: true,
      scheduledHeadwaySeconds: true,
      excessWaitSeconds: true,
      bunchedShare: true,
    },
  });
  return (
    <>
      <Card
        title="Headways by route"
        about="The mean gap between vehicles, and what uneven gaps cost riders"
        answer={byRoute}
        isEmpty={(data) => data.headwaysByRoute.length === 0}
      >
        {(data) => (
          <Table
            rows={data.headwaysByRoute}
            columns={[
              ["Route", (row) => <a href={linkToRoute(row.routeId)}>{labelOf(row.routeId)}</a>],
              ["Gap", (row) => duration(row.meanHeadwaySeconds), "number"],
              ["Timetable", (row) => duration(row.scheduledHeadwaySeconds), "number"],
              ["Excess wait", (row) => duration(row.excessWaitSeconds), "number"],
              ["Bunched", (row) => percent(row.bunchedShare, 1), "number"],
            ]}
          />
        )}
      </Card>
      <Card
        title="Waiting time by hour"
        about="Minutes that a rider who comes at random waits, on average"
        answer={byHour}
        isEmpty={(data) => data.headwaysByHour.length === 0}
      >
        {(data) => (
          <>
            <HourChart
              unit="min"
              hours={data.headwaysByHour.map((row) => ({
                hour: row.hour,
                observed: minutes(row.meanWaitSeconds),
                scheduled: minutes(row.scheduledWaitSeconds),
              }))}
            />
            <Legend
              entries={[
                { name: "Observed", colour: "var(--series-1)" },
                { name: "By the timetable", colour: "var(--series-2)", shape: "line" },
              ]}
            />
          </>
        )}
      </Card>
    </>
  );
}

export function SlowestLinks({ period, routeId }: RouteScope): ReactNode {
  const answer = useQuery({
    slowestStopLinks: {
      $: { ...period.scope, routeId, top: 8 },
      fromStopId: true,
      fromStopName: true,
      toStopId: true,
      toStopName: true,
      meanSpeed: true,
    },
  });
  return (
    <Card
      title="Slowest stretches"
      about="Mean speed from one stop to the next, km/h"
      answer={answer}
      isEmpty={(data) => data.slowestStopLinks.length === 0}
    >
      {(data) => (
        <Bars
          bars={data.slowestStopLinks.slice(0, 8).map((link) => ({
            name: `${link.fromStopName ?? link.fromStopId} › ${link.toStopName ?? link.toStopId}`,
            value: link.meanSpeed,
            text: speed(link.meanSpeed),
          }))}
        />
      )}
    </Card>
  );
}

// More than this, and the lines run together.
const SHOWN_MS = 3 * HOUR;

export function TimeDistance({ period, routeId: chosenRoute, labelOf }: RouteScope): ReactNode {
  const { params } = useAddress();
  const asked = instantIn(params, "until") ?? period.to;
  const to = Math.min(period.to, Math.max(asked, period.from + SHOWN_MS));
  const span = { from: Math.max(period.from, to - SHOWN_MS), to };
  const visited = useQuery(
    { punctualityByRoute: { $: period.scope, routeId: true, visits: true } },
    { skip: chosenRoute !== undefined },
  );
  const routeId = chosenRoute ?? visited.data?.punctualityByRoute.toSorted((a, b) => b.visits - a.visits)[0]?.routeId;
  const answer = useQuery(
    { timeDistance: { $: { feed: period.feed.id, range: rangeOf(span), routeId: routeId ?? "" }, ...TIME_DISTANCE } },
    { skip: routeId === undefined },
  );
  if (routeId === undefined) return null;
  const directions = (answer.data?.timeDistance ?? []).map((direction) => ({
    id: String(direction.directionId),
    name: `To ${direction.stops.at(-1)?.stopName ?? "the last stop"}`,
    direction,
  }));
  const shown = directions.length > 0 ? choiceIn(params, "direction", directions) : undefined;
  const controls = (
    <>
      {directions.length > 1 && (
        <Menu
          label="Direction"
          options={directions}
          value={shown?.id}
          onChange={(direction) => changeView({ direction })}
        />
      )}
      <IconButton
        icon="previous"
        label="Earlier trips"
        disabled={span.from <= period.from}
        onClick={() => changeView({ until: iso(to - SHOWN_MS) })}
      />
      <IconButton
        icon="next"
        label="Later trips"
        disabled={to >= period.to}
        onClick={() => changeView({ until: to + SHOWN_MS < period.to ? iso(to + SHOWN_MS) : null })}
      />
    </>
  );
  return (
    <Card
      title={`Time and distance on route ${labelOf(routeId)}`}
      about={`${spanText(span.from, span.to, period.zone)}. Each line is a trip, in km along the route; lines that meet are bunched vehicles`}
      width="full"
      answer={answer}
      controls={controls}
      isEmpty={() => shown === undefined}
      advice="No trip of this route was seen in these hours. Step to earlier ones with the arrow."
    >
      {() => <TimeDistanceChart direction={shown!.direction} span={span} zone={period.zone} />}
    </Card>
  );
}
