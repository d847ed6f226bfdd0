import { queryDocument } from "movelake/client";
import type { ReactNode } from "react";
import { type Feed, has } from "../api/feeds.js";
import { openQuestions } from "../api/use-query.js";
import { PlaygroundLink } from "../charts/card.js";
import { Icon } from "../shell/icon.js";
import { greatest, mass, number } from "../text/quantities.js";
import { iso } from "../text/time.js";
import { changeView } from "../view/address.js";
import { DELAY_CLASSES, delayColour, UNMEASURED, VERY_LATE } from "../view/delay-classes.js";
import { useStore } from "../view/store.js";
import { VEHICLE } from "./fleet.js";
import { HOTSPOT_METERS, HOTSPOT_MINUTES } from "./loaders.js";
import { allOf, type Reference, type Scene, STATION } from "./scene.js";

interface KeyProps {
  scene: Scene;
  feeds: readonly Feed[];
  hidden: readonly string[];
  route: Reference | undefined;
  at: number | undefined;
}

const startsOpen = innerWidth > 700 && innerHeight > 600;

/** The legend, whose headings switch the layers. */
export function MapKey({ scene, feeds, hidden, route, at }: KeyProps): ReactNode {
  useStore(scene.fleet.revision);
  useStore(scene.stations);
  useStore(scene.emissions);
  const isLoading = useStore(openQuestions) > 0;
  const feedWith = (...tables: string[]): Feed | undefined => feeds.find((feed) => has(feed, ...tables));
  const [transit, bikes, roads] = [
    feedWith("vehicle_locations") ?? feeds.find(({ isNew }) => isNew),
    feedWith("stations", "free_vehicles"),
    feedWith("emissions"),
  ];
  const markers = scene.fleet.markers.filter(
    ({ feed, vehicle }) => !route || (feed === route.feed && vehicle.routeId === route.id),
  );
  const counts = DELAY_CLASSES.map((_, index) => markers.filter(({ delayClass }) => delayClass === index).length);
  const isTimed = feedWith("stop_visits", "trip_progress") !== undefined;
  const hasFlags = markers.some(({ vehicle }) => vehicle.flaggedDelayed !== null);
  const cells = allOf(scene.emissions);
  const when = at === undefined ? undefined : iso(at);
  const asked = transit
    ? queryDocument({ vehicles: { $: { feed: route?.feed ?? transit.id, routeId: route?.id, at: when }, ...VEHICLE } })
    : bikes && queryDocument({ stations: { $: { feed: bikes.id, at: when }, ...STATION } });

  const layer = (id: string, name: string, count: number | undefined, children: ReactNode): ReactNode => (
    <div className="layer">
      <label>
        <input
          type="checkbox"
          checked={!hidden.includes(id)}
          onChange={({ target }) =>
            changeView({ hide: target.checked ? hidden.filter((each) => each !== id) : [...hidden, id] })
          }
        />
        {name}
        {count !== undefined && !hidden.includes(id) && <b data-count={id}>{number(count)}</b>}
      </label>
      {!hidden.includes(id) && children}
    </div>
  );

  const delays = DELAY_CLASSES.map(({ name }, index) => ({
    index,
    name: index === VERY_LATE && hasFlags ? (isTimed ? "Over 10 min, or held up" : "Held up") : name,
  }));
  return (
    <details className="panel key" open={startsOpen}>
      <summary>
        <Icon name="layers" />
        <span>Layers</span>
      </summary>
      {transit &&
        layer(
          "vehicles",
          "Vehicles",
          markers.length,
          markers.length === 0 && !isLoading ? (
            <p>
              {transit.isNew
                ? "Waiting for the first reports. The Feeds page shows how the polls go."
                : "None reported in these five minutes. Move the time slider."}
            </p>
          ) : (
            <ul className="legend">
              {delays
                .filter(({ index }) => counts[index]! > 0 || (isTimed && index !== UNMEASURED))
                .map(({ index, name }) => (
                  <li key={index}>
                    <i className="dot" style={{ color: delayColour(index) }} />
                    {name}
                    <b>{number(counts[index])}</b>
                  </li>
                ))}
            </ul>
          ),
        )}
      {bikes &&
        layer(
          "bikes",
          "Bike stations",
          allOf(scene.stations).length,
          <ul className="legend gauges">
            {["Empty", "Half", "Full", "Shut"].map((name) => (
              <li key={name}>
                <i className={name.toLowerCase()} />
                {name}
              </li>
            ))}
          </ul>,
        )}
      {roads &&
        layer(
          "emissions",
          "Emission hotspots",
          undefined,
          cells.length === 0 ? (
            !isLoading && (
              <p>None here. Move the time slider, or see the Emissions page if the simulation is not geographic.</p>
            )
          ) : (
            <p className="ramp">
              <i />
              Up to {mass(greatest(cells, ({ co2Grams }) => co2Grams))} of CO₂ in {HOTSPOT_MINUTES} min, per{" "}
              {HOTSPOT_METERS} m square
            </p>
          ),
        )}
      {asked && <PlaygroundLink document={asked} about="the map" />}
    </details>
  );
}
