import type { ReactNode } from "react";
import { has } from "../api/feeds.js";
import { useQuery } from "../api/use-query.js";
import { Card } from "../charts/card.js";
import { Histogram } from "../charts/distributions.js";
import { Bars, HeatMap } from "../charts/tables.js";
import { TimeChart } from "../charts/time-chart.js";
import { Segments } from "../shell/controls.js";
import { FeedPage } from "../shell/feed-page.js";
import type { PageProps } from "../shell/pages.js";
import { counted, number, percent } from "../text/quantities.js";
import { MINUTE } from "../text/time.js";
import { changeView, choiceIn, linkTo, useAddress } from "../view/address.js";
import type { Period } from "../view/period.js";
import { WeatherHistogram, WeatherOverTime } from "./weather.js";
import { WhatIf } from "./what-if.js";

export default function BikesPage({ feeds }: PageProps): ReactNode {
  const systems = feeds.filter((feed) => has(feed, "station_status"));
  const title =
    systems.length === 0 ? "Weather" : systems.some((feed) => feed.hasWeather) ? "Bikes and weather" : "Bikes";
  return (
    <FeedPage title={title} feeds={systems.length > 0 ? systems : feeds} preset="7d" leastWindowMs={MINUTE}>
      {(period) => (
        <>
          {systems.length > 0 ? <Bikes period={period} /> : <WeatherOverTime period={period} />}
          {systems.length === 0 && <WeatherHistogram period={period} />}
        </>
      )}
    </FeedPage>
  );
}

function Bikes({ period }: { period: Period }): ReactNode {
  const { hasWeather } = period.feed;
  const histogram = useQuery({
    utilisationHistogram: {
      $: { ...period.scope, binWidth: 5 },
      count: true,
      mean: true,
      bins: { from: true, to: true, count: true },
    },
  });
  return (
    <>
      <Utilisation period={period} />
      <Card
        title="How full stations are"
        about="Station snapshots by utilisation, in steps of 5%"
        answer={histogram}
        isEmpty={(data) => data.utilisationHistogram.count === 0}
      >
        {(data) => (
          <Histogram
            histogram={data.utilisationHistogram}
            name="Utilisation"
            unit="%"
            counts="snapshots"
            colour="var(--series-1)"
          />
        )}
      </Card>
      {hasWeather && <WeatherHistogram period={period} />}
      {hasWeather && <Correlations period={period} />}
      <UselessStations period={period} />
      <WhatIf feed={period.feed} />
    </>
  );
}

function Utilisation({ period }: { period: Period }): ReactNode {
  const answer = useQuery({
    utilisationWindows: {
      $: { ...period.scope, size: period.size },
      start: true,
      end: true,
      mean: true,
      weather: { temperatureC: true },
    },
  });
  const { hasWeather, id } = period.feed;
  return (
    <Card
      title={hasWeather ? "Utilisation and temperature" : "Utilisation"}
      about={`Bikes available as a share of docks, %, as the mean over all stations in each ${period.sizeText}`}
      width="full"
      answer={answer}
      isEmpty={(data) => data.utilisationWindows.length === 0}
      advice="Choose another time range. Utilisation also needs the stations' capacities, from station_information."
    >
      {({ utilisationWindows: windows }) => (
        <>
          <TimeChart
            period={period}
            windows={windows}
            unit="% of docks"
            fromZero={false}
            series={[{ name: "Utilisation", value: (row) => row.mean }]}
          />
          {windows.some(({ weather }) => weather.temperatureC !== null) && (
            <TimeChart
              period={period}
              windows={windows}
              unit="°C"
              height={150}
              fromZero={false}
              series={[{ name: "Temperature", colour: "var(--series-2)", value: (row) => row.weather.temperatureC }]}
            />
          )}
          {!hasWeather && (
            <p className="remark">
              To compare it with the weather, record a weather feed and name it in the <code>weather</code> setting of{" "}
              <code>{id}</code>.
            </p>
          )}
        </>
      )}
    </Card>
  );
}

const VARIABLE_NAMES = {
  UTILISATION: "Bikes",
  TEMPERATURE: "Temp.",
  WIND_SPEED: "Wind",
  PRECIPITATION: "Rain",
  CLOUD_COVER: "Cloud",
  HUMIDITY: "Humidity",
  PRESSURE: "Pressure",
};

function Correlations({ period }: { period: Period }): ReactNode {
  const answer = useQuery({
    utilisationCorrelations: {
      $: { ...period.scope, size: period.size },
      variables: true,
      coefficients: true,
      pairs: true,
    },
  });
  return (
    <Card
      title="What moves together"
      about={`Pearson's r, from −1 to 1, between the means of each ${period.sizeText}`}
      answer={answer}
      isEmpty={(data) =>
        data.utilisationCorrelations.coefficients.every((row, at) =>
          (row ?? []).every((r, other) => r === null || at === other),
        )
      }
      advice="It takes three windows with both bikes and weather. Choose a longer range."
    >
      {({ utilisationCorrelations: { variables, coefficients, pairs } }) => {
        const names = variables.map((variable) => VARIABLE_NAMES[variable]);
        return (
          <HeatMap
            corner=""
            rows={names}
            columns={names}
            edges={[-0.7, -0.4, -0.15, 0.15, 0.4, 0.7]}
            classes={["−1 to −0.7", "to −0.4", "to −0.15", "to 0.15", "to 0.4", "to 0.7", "to 1"]}
            cell={(row, column) => {
              const value = coefficients[row]?.[column];
              if (value == null || row === column) return undefined;
              return {
                value,
                text: number(value, 2),
                detail: `${names[row]} and ${names[column]}, over ${counted(pairs[row]![column]!, "window")}`,
              };
            }}
          />
        );
      }}
    </Card>
  );
}

const FAULTS = [
  { id: "empty", name: "Empty", field: "emptyShare", about: "Share of its open time without a bike, %" },
  { id: "full", name: "Full", field: "fullShare", about: "Share of its open time without a free dock, %" },
] as const;

function UselessStations({ period }: { period: Period }): ReactNode {
  const { params } = useAddress();
  const { id, field, about } = choiceIn(params, "stations", FAULTS);
  const answer = useQuery({
    stationAvailability: { $: period.scope, stationId: true, name: true, emptyShare: true, fullShare: true },
  });
  const bars = (answer.data?.stationAvailability ?? [])
    .map(({ stationId, name, [field]: share }) => ({
      name: name ?? stationId,
      value: share ?? 0,
      text: percent(share, 1),
      href: linkTo("map", { feed: params.get("feed"), station: `${period.feed.id}/${stationId}` }),
    }))
    .filter(({ value }) => value > 0);
  return (
    <Card
      title={`Stations most often ${id}`}
      about={about}
      answer={answer}
      controls={
        <Segments
          label="Fault to rank by"
          options={FAULTS}
          value={id}
          onChange={(stations) => changeView({ stations })}
        />
      }
      isEmpty={() => bars.length === 0}
      advice={`No station was ${id} in this range. Try a longer one.`}
    >
      {() => <Bars bars={bars.sort((a, b) => b.value - a.value).slice(0, 9)} />}
    </Card>
  );
}
