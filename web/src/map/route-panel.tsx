import type { ReactNode } from "react";
import type { Feed } from "../api/feeds.js";
import { Menu } from "../shell/controls.js";
import { byName, counted, lateness } from "../text/quantities.js";
import { routeTitle } from "../text/routes.js";
import { changeView, choiceIn, linkTo, useAddress } from "../view/address.js";
import { delayColour } from "../view/delay-classes.js";
import { useStore } from "../view/store.js";
import { Alerts, Panel, RouteBadge } from "./panel.js";
import { picking, type Reference, referenceText, routeColour, type Scene } from "./scene.js";

interface PickerProps {
  scene: Scene;
  feeds: readonly Feed[];
  route: Reference | undefined;
}

export function RoutePicker({ scene, feeds, route }: PickerProps): ReactNode {
  const networks = useStore(scene.networks);
  const groups = feeds
    .map((feed) => ({ feed, routes: [...(networks.get(feed.id)?.routes.values() ?? [])] }))
    .filter(({ routes }) => routes.length > 0);
  if (groups.length === 0) return null;
  return (
    <select
      className="panel route-picker"
      aria-label="Route"
      value={route ? referenceText(route) : ""}
      onChange={({ target }) =>
        changeView({ route: target.value || null, variant: null, view: null, ...picking(undefined) })
      }
    >
      <option value="">All routes</option>
      {groups.map(({ feed, routes }) => (
        <optgroup key={feed.id} label={feed.name}>
          {routes.map((each) => (
            <option key={each.id} value={referenceText({ feed: feed.id, id: each.id })}>
              {routeTitle(each)}
            </option>
          ))}
        </optgroup>
      ))}
    </select>
  );
}

/** The line's stops and vehicles as links, which is also how a keyboard reaches them. */
export function RoutePanel({
  scene,
  feed,
  route,
  at,
}: {
  scene: Scene;
  feed: Feed;
  route: Reference;
  at: number | undefined;
}): ReactNode {
  const { params } = useAddress();
  const network = useStore(scene.networks).get(feed.id);
  useStore(scene.fleet.revision);
  const line = network?.routes.get(route.id);
  const markers = scene.fleet.markers
    .filter((marker) => marker.feed === feed.id && marker.vehicle.routeId === route.id)
    .sort((a, b) => byName(a.vehicle.id, b.vehicle.id));
  const variants = (line?.variants ?? []).map(({ headsign, stopIds }, index) => ({
    id: String(index),
    name: `${headsign ?? `Variant ${index + 1}`} (${counted(stopIds.length, "stop")})`,
    stopIds,
  }));
  const variant = variants.length > 0 ? choiceIn(params, "variant", variants) : undefined;
  const title = (
    <>
      <RouteBadge scene={scene} {...route} /> {line?.longName}
    </>
  );
  return (
    <Panel
      title={title}
      about={`${counted(markers.length, "vehicle")} on this route`}
      onClose={() => changeView({ route: null, variant: null })}
    >
      <Alerts feed={feed} at={at} routeId={route.id} />
      <ul className="chips" aria-label="Vehicles on the route">
        {markers.map(({ vehicle, delayClass }) => (
          <li key={vehicle.id}>
            <a
              href={linkTo("map", picking({ kind: "vehicle", feed: feed.id, id: vehicle.id }), params)}
              title={vehicle.delaySeconds === null ? undefined : lateness(vehicle.delaySeconds)}
            >
              <i style={{ background: delayColour(delayClass) }} />
              {vehicle.label ?? vehicle.id}
            </a>
          </li>
        ))}
      </ul>
      {variants.length > 1 && (
        <Menu label="Direction" options={variants} value={variant?.id} onChange={(id) => changeView({ variant: id })} />
      )}
      {variant ? (
        <ol className="line" aria-label="Stops" style={{ borderColor: line && routeColour(line) }}>
          {variant.stopIds.map((id, place) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a loop passes a stop twice
            <li key={place}>
              <a href={linkTo("map", picking({ kind: "stop", feed: feed.id, id }), params)}>
                {network?.stops.get(id)?.name ?? id}
              </a>
            </li>
          ))}
        </ol>
      ) : (
        network && <p className="remark">To see this route's stops, import the feed's timetable.</p>
      )}
    </Panel>
  );
}
