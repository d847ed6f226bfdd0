import type { ReactNode } from "react";
import { type Feed, has } from "../api/feeds.js";
import { useQuery } from "../api/use-query.js";
import { Card, Figures } from "../charts/card.js";
import { MomentInput } from "../shell/controls.js";
import { counted, number, words } from "../text/quantities.js";
import { iso, spanText } from "../text/time.js";
import { changeView, instantIn, useAddress } from "../view/address.js";
import { useSettled } from "../view/settled.js";

const WEATHER = [
  { field: "temperatureC", name: "Temperature", unit: "°C", min: -20, max: 45, step: 0.5 },
  { field: "precipitationMmPerHour", name: "Rain", unit: "mm/h", min: 0, max: 15, step: 0.1 },
  { field: "windSpeedMps", name: "Wind", unit: "m/s", min: 0, max: 25, step: 0.5 },
  { field: "cloudCoverPercent", name: "Cloud", unit: "%", min: 0, max: 100, step: 1 },
] as const;

const CARD = {
  title: "What if?",
  about: "The predicted utilisation of an hour, %, in the weather that you suppose",
  width: "full",
} as const;

export function WhatIf({ feed }: { feed: Feed }): ReactNode {
  // `has` changes when the first model is trained, and the refresh finds the later ones.
  const trained = useQuery(
    { models: { $: { feed: feed.id, kind: "UTILISATION", serving: true }, version: true } },
    { refreshMs: has(feed, "models") ? 30_000 : undefined },
  );
  if (trained.data?.models.length) return <Forecast feed={feed} />;
  const advice = (
    <>
      This needs a model. With 48 hours of data, run <code>movelake train utilisation --feed {feed.id}</code>.
    </>
  );
  return (
    <Card {...CARD} answer={trained} isEmpty={() => true} advice={advice}>
      {() => null}
    </Card>
  );
}

function Forecast({ feed }: { feed: Feed }): ReactNode {
  const { params } = useAddress();
  const hour = instantIn(params, "hour");
  const supposed: Partial<Record<(typeof WEATHER)[number]["field"], number>> = {};
  for (const { field, min, max } of WEATHER) {
    const value = Number.parseFloat(params.get(field) ?? "");
    if (value >= min && value <= max) supposed[field] = value;
  }
  const answer = useQuery({
    predictUtilisation: {
      $: useSettled({ feed: feed.id, time: hour === undefined ? undefined : iso(hour), weather: supposed }),
      start: true,
      end: true,
      mean: true,
      lastKnownMean: true,
      hoursAhead: true,
      weather: { temperatureC: true, precipitationMmPerHour: true, windSpeedMps: true, cloudCoverPercent: true },
      model: { algorithm: true, isBaseline: true },
    },
  });
  const reset = (): void =>
    changeView(Object.fromEntries(["hour", ...WEATHER.map(({ field }) => field)].map((name) => [name, null])));
  const controls = (
    <>
      <MomentInput
        label="Hour to predict"
        zone={feed.zone}
        value={hour ?? Date.parse(answer.data?.predictUtilisation.start ?? iso(feed.span.to))}
        onChange={(at) => changeView({ hour: iso(at) })}
      />
      <button type="button" onClick={reset}>
        Reset
      </button>
    </>
  );
  return (
    <Card {...CARD} answer={answer} controls={controls}>
      {({ predictUtilisation: { start, end, mean, lastKnownMean, hoursAhead, weather, model } }) => (
        <div className="what-if">
          <div className="sliders">
            {feed.hasWeather &&
              WEATHER.map(({ field, name, unit, ...scale }) => {
                const value = supposed[field] ?? weather[field];
                return (
                  <label key={field}>
                    {name}
                    <b>{value === null ? "not known" : `${number(value, scale.step < 1 ? 1 : 0)} ${unit}`}</b>
                    <input
                      type="range"
                      {...scale}
                      value={value ?? 0}
                      onChange={({ target }) => changeView({ [field]: target.value }, "replace")}
                    />
                  </label>
                );
              })}
          </div>
          <div aria-live="polite">
            <Figures
              figures={[
                ["Predicted", `${number(mean, 1)}%`, spanText(start, end, feed.zone)],
                ["Last known", `${number(lastKnownMean, 1)}%`, `${counted(hoursAhead, "hour")} before`],
              ]}
            />
            <p className="remark">
              {model.isBaseline
                ? "No model beat “no change” on this feed, so the weather makes no difference."
                : `By ${words(model.algorithm).toLowerCase()}, which was tested one hour ahead.`}
            </p>
          </div>
        </div>
      )}
    </Card>
  );
}
