import type { ReactNode } from "react";
import { has } from "../api/feeds.js";
import { useQuery } from "../api/use-query.js";
import { Card, Figures } from "../charts/card.js";
import { Bars } from "../charts/tables.js";
import { TimeChart } from "../charts/time-chart.js";
import { Menu } from "../shell/controls.js";
import { FeedPage } from "../shell/feed-page.js";
import type { PageProps } from "../shell/pages.js";
import { counted, distance, number, percent } from "../text/quantities.js";
import { routeLabel, routeTitle } from "../text/routes.js";
import { DAY, iso, MINUTE } from "../text/time.js";
import { changeView, linkTo, useAddress } from "../view/address.js";
import type { Period } from "../view/period.js";
import { Headways, SlowestLinks, TimeDistance } from "./transit-headways.js";
import { Punctuality, type RouteScope } from "./transit-punctuality.js";

export default function TransitPage({ feeds }: PageProps): ReactNode {
  const timedFirst = feeds.toSorted((a, b) => Number(has(b, "stop_visits")) - Number(has(a, "stop_visits")));
  return (
    <FeedPage title="Transit" feeds={timedFirst} preset="24h" leastWindowMs={2 * MINUTE}>
      {(period) => <Transit period={period} />}
    </FeedPage>
  );
}

function Transit({ period }: { period: Period }): ReactNode {
  const { params } = useAddress();
  const { feed } = period;
  const at = iso(Math.min(period.to, feed.span.to + DAY));
  const { data } = useQuery({ routes: { $: { feed: feed.id, at }, id: true, shortName: true, longName: true } });
  const routes = data?.routes ?? [];
  const labels = new Map(routes.map((route) => [route.id, routeLabel(route)]));
  const routeId = params.get("route") ?? undefined;
  const scope: RouteScope = {
    period,
    routeId,
    labelOf: (id) => labels.get(id) ?? id,
    linkToRoute: (route) => linkTo("transit", { route }, params),
  };
  const options = [
    { id: "", name: "All routes" },
    ...routes.map((route) => ({ id: route.id, name: routeTitle(route) })),
  ];
  const isTimed = has(feed, "stop_visits");
  return (
    <>
      <div className="controls full">
        <Menu
          label="Route"
          options={options}
          value={routeId ?? ""}
          onChange={(route) => changeView({ route: route || null, direction: null })}
        />
        {routeId && (
          <a href={linkTo("map", { feed: params.get("feed"), route: `${feed.id}/${routeId}` })}>Show on the map</a>
        )}
      </div>
      {isTimed && <Punctuality {...scope} />}
      {isTimed && <TimeDistance {...scope} />}
      {isTimed && <Headways {...scope} />}
      {isTimed && <SlowestLinks {...scope} />}
      <Service {...scope} width={isTimed ? "half" : "full"} />
      {!isTimed && <Routes {...scope} />}
      {!isTimed && <LongestTrips period={period} />}
      {!isTimed && <WhyNoDelays period={period} />}
    </>
  );
}

function Service({ period, routeId, width }: RouteScope & { width: "half" | "full" }): ReactNode {
  const answer = useQuery({
    vehicleWindows: { $: { ...period.scope, size: period.size, routeId }, start: true, end: true, vehicles: true },
  });
  return (
    <Card
      title="Vehicles in service"
      about={`Vehicles that reported in each ${period.sizeText}`}
      width={width}
      answer={answer}
      isEmpty={(data) => data.vehicleWindows.length === 0}
    >
      {(data) => (
        <TimeChart
          period={period}
          windows={data.vehicleWindows}
          unit="vehicles"
          series={[{ name: "In service", value: (row) => row.vehicles }]}
        />
      )}
    </Card>
  );
}

function Routes({ period, labelOf, linkToRoute }: RouteScope): ReactNode {
  const size = `${Math.ceil((period.to - period.from) / MINUTE)}m`;
  const answer = useQuery({
    routeWindows: { $: { ...period.scope, size }, routeId: true, vehicles: true, flaggedShare: true },
  });
  const rows = (answer.data?.routeWindows ?? []).flatMap(({ routeId, ...row }) =>
    routeId === null ? [] : [{ routeId, ...row }],
  );
  const isFlagged = rows.some(({ flaggedShare }) => flaggedShare !== null);
  const bars = rows.map(({ routeId, vehicles, flaggedShare }) => ({
    name: labelOf(routeId),
    href: linkToRoute(routeId),
    ...(isFlagged
      ? { value: flaggedShare ?? 0, text: percent(flaggedShare, 1) }
      : { value: vehicles, text: counted(vehicles, "vehicle") }),
  }));
  return (
    <Card
      title={isFlagged ? "Held-up trains by route" : "Busiest routes"}
      about={isFlagged ? "Share of reports that the provider flagged as delayed, %" : "Distinct vehicles in the range"}
      answer={answer}
      isEmpty={() => rows.length === 0}
      advice="No report in this range names a route. Choose another range."
    >
      {() => <Bars bars={bars.sort((a, b) => b.value - a.value).slice(0, 10)} />}
    </Card>
  );
}

function LongestTrips({ period }: { period: Period }): ReactNode {
  const answer = useQuery({ longestTrips: { $: { ...period.scope, top: 10 }, vehicleId: true, distance: true } });
  return (
    <Card
      title="Farthest-travelled vehicles"
      about="Kilometres in the range, on all routes"
      answer={answer}
      isEmpty={(data) => data.longestTrips.length === 0}
    >
      {(data) => (
        <Bars
          bars={data.longestTrips
            .slice(0, 10)
            .map((row) => ({ name: row.vehicleId, value: row.distance, text: distance(row.distance) }))}
        />
      )}
    </Card>
  );
}

function WhyNoDelays({ period }: { period: Period }): ReactNode {
  const answer = useQuery({
    tripMatching: { $: period.scope, reports: true, reportsWithTrip: true, trips: true, matchedTrips: true },
  });
  return (
    <Card
      title="Why there is no punctuality here"
      about="Delays and headways need reports that name a trip of a GTFS timetable"
      width="full"
      answer={answer}
    >
      {({ tripMatching: { reports, reportsWithTrip, trips, matchedTrips } }) => (
        <>
          <Figures
            figures={[
              ["Reports", number(reports)],
              ["That name a trip", number(reportsWithTrip)],
              ["Trips in the timetable", `${number(matchedTrips)} of ${number(trips)}`],
            ]}
          />
          <p className="remark">
            {reports > 0 && reportsWithTrip === 0 ? (
              "This feed names no trips. If the agency also publishes GTFS Realtime, record that."
            ) : (
              <>
                Add the timetable of these days with <code>movelake import gtfs.zip --feed {period.feed.id}</code>.
              </>
            )}
          </p>
        </>
      )}
    </Card>
  );
}
