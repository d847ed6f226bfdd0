import type { ReactNode } from "react";
import type { Feed } from "../api/feeds.js";
import { useQuery } from "../api/use-query.js";
import { Icon } from "../shell/icon.js";
import { compassPoint, withUnit } from "../text/quantities.js";
import { iso, MINUTE } from "../text/time.js";

const STEP_MS = 5 * MINUTE;

export function Wind({ feeds, at }: { feeds: readonly Feed[]; at: number | undefined }): ReactNode {
  const feed = feeds.find(({ hasWeather }) => hasWeather);
  const $ = { feed: feed?.id ?? "", at: at === undefined ? undefined : iso(Math.floor(at / STEP_MS) * STEP_MS) };
  const { data } = useQuery(
    { weather: { $, temperatureC: true, windSpeedMps: true, windDirectionDegrees: true } },
    { skip: !feed, refreshMs: at === undefined ? MINUTE / 2 : undefined },
  );
  if (!data?.weather) return null;
  const { temperatureC, windSpeedMps, windDirectionDegrees: from } = data.weather;
  return (
    <section className="panel wind" aria-label="Weather">
      {from !== null && (
        // The direction is where the wind comes from, and the arrow flies with it.
        <span style={{ rotate: `${from + 180}deg` }}>
          <Icon name="arrow" />
        </span>
      )}
      <div>
        <b>{withUnit(temperatureC, "°C")}</b>
        <small>
          Wind {from !== null && compassPoint(from)} {withUnit(windSpeedMps, "m/s")}
        </small>
      </div>
    </section>
  );
}
