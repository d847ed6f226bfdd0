import "maplibre-gl/dist/maplibre-gl.css";
import "../styles/map.css";
import "../styles/timeline.css";
import { type ReactNode, type RefObject, useEffect, useRef, useState } from "react";
import { type Feed, has, useRecordedSpan } from "../api/feeds.js";
import { IconButton } from "../shell/icon.js";
import { Loading, Notice } from "../shell/notice.js";
import type { PageProps } from "../shell/pages.js";
import { iso, SECOND, type Span } from "../text/time.js";
import { changeView, currentParams, instantIn, useAddress } from "../view/address.js";
import { useStore } from "../view/store.js";
import { type Camera, CityMap } from "./city-map.js";
import { Details } from "./details.js";
import { MapKey } from "./key.js";
import { FeedLoader } from "./loaders.js";
import { RoutePanel, RoutePicker } from "./route-panel.js";
import { createScene, PICKS, type Pick, picking, referenceIn, type Scene } from "./scene.js";
import { Timeline } from "./timeline.js";
import { Wind } from "./wind.js";

export default function MapPage({ feeds, baseMap }: PageProps): ReactNode {
  const leader = feeds.find((feed) => has(feed, "vehicle_locations")) ?? feeds[0]!;
  const recorded = useRecordedSpan(leader);
  if (!recorded) return <Loading />;
  const spans = feeds
    .filter((feed) => feed !== leader && has(feed, "vehicle_locations", "station_status", "free_vehicles", "emissions"))
    .map(({ span }) => span);
  const span = {
    from: Math.min(recorded.from, ...spans.map(({ from }) => from)),
    to: Math.max(recorded.to, ...spans.map(({ to }) => to)),
  };
  return <City feeds={feeds} baseMap={baseMap} span={span} zone={leader.zone} />;
}

function cameraIn(text: string | null): Camera | undefined {
  const [latitude = Number.NaN, longitude = Number.NaN, zoom = Number.NaN] = (text ?? "")
    .split(",")
    .map(Number.parseFloat);
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 && zoom >= -2
    ? { latitude, longitude, zoom }
    : undefined;
}

function pickIn(params: URLSearchParams): Pick | undefined {
  const kind = PICKS.find((each) => referenceIn(params, each));
  return kind && { kind, ...referenceIn(params, kind)! };
}

function useCityMap(
  scene: Scene,
  baseMap: string | null,
): { frame: RefObject<HTMLDivElement | null>; map: CityMap | Error | undefined } {
  const frame = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<CityMap | Error>();
  useEffect(() => {
    try {
      const made = new CityMap(frame.current!, {
        scene,
        baseMap,
        onPick: (pick) => changeView(picking(pick)),
        onMove({ latitude, longitude, zoom }) {
          // A glide can end just after the user has left for another page.
          if (/^(#\/?(map)?(\?|$)|$)/.test(location.hash))
            changeView({ view: `${latitude.toFixed(5)},${longitude.toFixed(5)},${zoom.toFixed(2)}` }, "replace");
        },
      });
      setMap(made);
      return () => made.close();
    } catch (thrown) {
      setMap(new Error("No map", { cause: thrown }));
      return undefined;
    }
  }, [scene, baseMap]);
  return { frame, map };
}

function City({ feeds, baseMap, span, zone }: PageProps & { span: Span; zone: string }): ReactNode {
  const { params } = useAddress();
  const [scene] = useState(createScene);
  const [pace, setPace] = useState(Number.POSITIVE_INFINITY);
  const { frame, map: made } = useCityMap(scene, baseMap);
  const map = made instanceof CityMap ? made : undefined;

  const canBeLive = feeds.some(({ isLive, isNew }) => isLive || isNew);
  const at = instantIn(params, "at") ?? (canBeLive ? undefined : Math.ceil(span.to / SECOND) * SECOND);
  const [route, pick, hidden] = [referenceIn(params, "route"), pickIn(params), params.getAll("hide")];
  const feedOf = (id: string | undefined): Feed | undefined => feeds.find((feed) => feed.id === id);
  const [routeFeed, pickFeed] = [feedOf(route?.feed), feedOf(pick?.feed)];

  const [focusText, routeText, cameraText] = [JSON.stringify({ route, pick }), params.get("route"), params.get("view")];
  useEffect(() => map?.setFocus(JSON.parse(focusText)), [map, focusText]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a newly chosen route is framed
  useEffect(() => map?.lookFrom(cameraIn(cameraText)), [map, cameraText, routeText]);
  useEffect(() => {
    const closePanel = ({ key }: KeyboardEvent): void => {
      if (key === "Escape") changeView(pickIn(currentParams()) ? picking(undefined) : { route: null });
    };
    addEventListener("keydown", closePanel);
    return () => removeEventListener("keydown", closePanel);
  }, []);

  return (
    <div className="map-page">
      <h1 className="unseen">Map</h1>
      {feeds.map((feed) => (
        <FeedLoader key={feed.id} scene={scene} feed={feed} at={at} pace={pace} hidden={hidden} />
      ))}
      <div className="map-side">
        <RoutePicker scene={scene} feeds={feeds} route={route} />
        {pick && pickFeed ? (
          <Details key={focusText} scene={scene} feed={pickFeed} pick={pick} at={at} />
        ) : (
          route && routeFeed && <RoutePanel scene={scene} feed={routeFeed} route={route} at={at} />
        )}
        <MapKey scene={scene} feeds={feeds} hidden={hidden} at={at} route={route} />
      </div>
      <div ref={frame} className="map" />
      {made instanceof Error && (
        <Notice title="The map needs WebGL">
          Turn on hardware acceleration in this browser. The other pages work without it.
        </Notice>
      )}
      <div className="map-tools">
        <Wind feeds={feeds} at={at} />
        <div className="panel buttons">
          <IconButton icon="plus" label="Zoom in" onClick={() => map?.zoomBy(1)} />
          <IconButton icon="minus" label="Zoom out" onClick={() => map?.zoomBy(-1)} />
          <IconButton icon="fit" label="Show everything" onClick={() => changeView({ view: null })} />
        </div>
      </div>
      <Failures scene={scene} />
      <Timeline
        span={span}
        zone={zone}
        at={at}
        canBeLive={canBeLive}
        isSlow={!feeds.some((feed) => has(feed, "vehicle_locations", "emissions"))}
        onPace={setPace}
        onChange={(next) => changeView({ at: next === undefined ? null : iso(next) }, "replace")}
      />
    </div>
  );
}

function Failures({ scene }: { scene: Scene }): ReactNode {
  const messages = [...new Set(useStore(scene.failures).values())];
  return (
    messages.length > 0 && (
      <p className="panel map-failure" role="alert">
        {messages.join(" ")}
      </p>
    )
  );
}
