import type { ReactNode } from "react";
import { useQuery } from "../api/use-query.js";
import { Card } from "../charts/card.js";
import { Histogram } from "../charts/distributions.js";
import { TimeChart } from "../charts/time-chart.js";
import { Menu } from "../shell/controls.js";
import { changeView, choiceIn, useAddress } from "../view/address.js";
import type { Period } from "../view/period.js";

const VARIABLES = [
  { id: "TEMPERATURE", name: "Temperature", unit: "°C" },
  { id: "WIND_SPEED", name: "Wind speed", unit: "m/s" },
  { id: "PRECIPITATION", name: "Rain and snow", unit: "mm/h" },
  { id: "CLOUD_COVER", name: "Cloud cover", unit: "%" },
  { id: "HUMIDITY", name: "Humidity", unit: "%" },
  { id: "PRESSURE", name: "Pressure", unit: "hPa" },
] as const;

export function WeatherHistogram({ period }: { period: Period }): ReactNode {
  const { id, name, unit } = choiceIn(useAddress().params, "variable", VARIABLES);
  const answer = useQuery({
    weatherHistogram: {
      $: { ...period.scope, variable: id },
      count: true,
      mean: true,
      bins: { from: true, to: true, count: true },
    },
  });
  return (
    <Card
      title="Spread of the weather"
      about={`Observations by ${name.toLowerCase()}, ${unit}`}
      answer={answer}
      controls={
        <Menu
          label="Weather variable"
          options={VARIABLES}
          value={id}
          onChange={(variable) => changeView({ variable })}
        />
      }
      isEmpty={(data) => data.weatherHistogram.count === 0}
      advice="It was not observed in this range. Choose another variable or range."
    >
      {(data) => (
        <Histogram
          histogram={data.weatherHistogram}
          name={name}
          unit={unit}
          counts="observations"
          colour="var(--series-2)"
        />
      )}
    </Card>
  );
}

export function WeatherOverTime({ period }: { period: Period }): ReactNode {
  const answer = useQuery({
    weatherWindows: {
      $: { ...period.scope, size: period.size },
      start: true,
      end: true,
      temperatureC: true,
      windSpeedMps: true,
      precipitationMmPerHour: true,
    },
  });
  const card = { answer, isEmpty: (data: { weatherWindows: unknown[] }) => data.weatherWindows.length === 0 };
  const chart = { period, windows: answer.data?.weatherWindows ?? [] };
  return (
    <>
      <Card {...card} title="Temperature" about={`Mean in each ${period.sizeText}, °C`}>
        {() => (
          <TimeChart
            {...chart}
            unit="°C"
            fromZero={false}
            series={[{ name: "Temperature", colour: "var(--series-2)", value: (row) => row.temperatureC }]}
          />
        )}
      </Card>
      <Card {...card} title="Wind" about={`Mean speed in each ${period.sizeText}, m/s`}>
        {() => (
          <TimeChart
            {...chart}
            unit="m/s"
            series={[{ name: "Wind", colour: "var(--series-3)", value: (row) => row.windSpeedMps }]}
          />
        )}
      </Card>
      <Card {...card} title="Rain and snow" about={`Mean rate in each ${period.sizeText}, mm/h`}>
        {() => (
          <TimeChart
            {...chart}
            unit="mm/h"
            kind="bars"
            series={[{ name: "Rain and snow", value: (row) => row.precipitationMmPerHour }]}
          />
        )}
      </Card>
    </>
  );
}
