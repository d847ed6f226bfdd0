import type { ReactNode } from "react";
import { type Answer, useQuery } from "../api/use-query.js";
import { Card } from "../charts/card.js";
import { Bars } from "../charts/tables.js";
import { TimeChart } from "../charts/time-chart.js";
import { Menu, Segments } from "../shell/controls.js";
import { FeedPage } from "../shell/feed-page.js";
import type { PageProps } from "../shell/pages.js";
import { byName, counted, distance, KMH_PER_MPS, speed } from "../text/quantities.js";
import { MINUTE } from "../text/time.js";
import { changeView, choiceIn, linkTo, useAddress } from "../view/address.js";
import type { Period } from "../view/period.js";

const TOP = 8;
const RANK = { linkId: true, value: true } as const;
const SPEEDS = [
  { id: "MEAN", name: "Mean" },
  { id: "HIGHEST_INSTANT", name: "Peak" },
] as const;
const COUNTS = [
  { id: "DISTINCT", name: "In all" },
  { id: "LOWEST_INSTANT", name: "At once" },
] as const;

export default function TrafficPage({ feeds }: PageProps): ReactNode {
  return (
    <FeedPage title="Traffic" feeds={feeds} preset="24h" leastWindowMs={MINUTE}>
      {(period) => <Traffic period={period} />}
    </FeedPage>
  );
}

function Traffic({ period }: { period: Period }): ReactNode {
  const { params } = useAddress();
  const $ = { ...period.scope, top: TOP };
  const [bySpeed, byCount] = [choiceIn(params, "speed", SPEEDS), choiceIn(params, "count", COUNTS)];
  const fastest = useQuery({ "links: fastestLinks": { $: { ...$, by: bySpeed.id }, ...RANK } });
  const emptiest = useQuery({ "links: fewestVehicleLinks": { $: { ...$, by: byCount.id }, ...RANK } });
  const longest = useQuery({ "links: longestLinkSpans": { $, ...RANK } });
  const trips = useQuery({ longestTrips: { $, vehicleId: true, distance: true } });
  return (
    <>
      <OneLink period={period} />
      <Ranking
        title="Fastest links"
        about={bySpeed.id === "MEAN" ? "Mean speed of all reports, km/h" : "Highest mean speed at one instant, km/h"}
        answer={fastest}
        text={speed}
        controls={
          <Segments
            label="Speed to rank by"
            options={SPEEDS}
            value={bySpeed.id}
            onChange={(id) => changeView({ speed: id })}
          />
        }
      />
      <Ranking
        title="Emptiest links"
        about={byCount.id === "DISTINCT" ? "Distinct vehicles in the range" : "Fewest vehicles at one instant"}
        answer={emptiest}
        text={(value) => counted(value, "vehicle")}
        controls={
          <Segments
            label="Count to rank by"
            options={COUNTS}
            value={byCount.id}
            onChange={(id) => changeView({ count: id })}
          />
        }
      />
      <Ranking
        title="Longest links"
        about="Metres between the first and the last position reported"
        answer={longest}
        text={distance}
      />
      <Card
        title="Longest trips"
        about="Distance that a vehicle travelled, km"
        answer={trips}
        isEmpty={(data) => data.longestTrips.length === 0}
      >
        {(data) => (
          <Bars
            bars={data.longestTrips
              .slice(0, TOP)
              .map((row) => ({ name: row.vehicleId, value: row.distance, text: distance(row.distance) }))}
          />
        )}
      </Card>
    </>
  );
}

interface RankingProps {
  title: string;
  about: string;
  answer: Answer<{ links: { linkId: string; value: number }[] }>;
  text(value: number): string;
  controls?: ReactNode;
}

function Ranking({ text, ...card }: RankingProps): ReactNode {
  const { params } = useAddress();
  return (
    <Card {...card} isEmpty={({ links }) => links.length === 0}>
      {({ links }) => (
        <>
          <Bars
            bars={links.slice(0, TOP).map(({ linkId, value }) => ({
              name: linkId,
              value,
              text: text(value),
              href: linkTo("traffic", { link: linkId }, params),
            }))}
          />
          {links.length > TOP && (
            <p className="remark">Ties put {counted(links.length - TOP, "more link")} in these ranks.</p>
          )}
        </>
      )}
    </Card>
  );
}

/** Opens on the busiest link. */
function OneLink({ period }: { period: Period }): ReactNode {
  const { params } = useAddress();
  const whole = `${Math.ceil((period.to - period.from) / MINUTE)}m`;
  const totals = useQuery({ linkWindows: { $: { ...period.scope, size: whole }, linkId: true, vehicles: true } });
  const links = totals.data?.linkWindows.toSorted((a, b) => b.vehicles - a.vehicles) ?? [];
  const linkId = params.get("link") ?? links[0]?.linkId;
  const windows = useQuery(
    {
      linkWindows: {
        $: { ...period.scope, size: period.size, linkId },
        start: true,
        end: true,
        vehicles: true,
        meanSpeed: true,
      },
    },
    { skip: linkId === undefined },
  );
  const card = {
    title: "One link over time",
    about: `Vehicles on it, and their mean speed in km/h, in each ${period.sizeText}`,
    width: "full",
  } as const;
  if (linkId === undefined)
    return (
      <Card {...card} answer={totals} isEmpty={() => true}>
        {() => null}
      </Card>
    );
  const ids = [...new Set([linkId, ...links.slice(0, 2000).map((link) => link.linkId)])].sort(byName);
  const picker = (
    <Menu
      label="Link"
      options={ids.map((id) => ({ id, name: id }))}
      value={linkId}
      onChange={(link) => changeView({ link })}
    />
  );
  return (
    <Card
      {...card}
      answer={windows}
      controls={picker}
      isEmpty={(data) => data.linkWindows.length === 0}
      advice="This link had no traffic then. Choose another link or range."
    >
      {({ linkWindows }) => (
        <>
          <TimeChart
            period={period}
            windows={linkWindows}
            height={170}
            kind="bars"
            unit="vehicles"
            series={[{ name: "Traffic", value: (row) => row.vehicles }]}
          />
          <TimeChart
            period={period}
            windows={linkWindows}
            height={170}
            unit="km/h"
            series={[
              {
                name: "Mean speed",
                colour: "var(--series-2)",
                value: ({ meanSpeed }) => (meanSpeed === null ? null : meanSpeed * KMH_PER_MPS),
              },
            ]}
          />
        </>
      )}
    </Card>
  );
}
