import type { Schema, Selected } from "movelake/client";
import { type ReactNode, useEffect } from "react";
import { type Feed, has } from "../api/feeds.js";
import { type Answer, useQuery } from "../api/use-query.js";
import { type Figure, Figures, PlaygroundLink } from "../charts/card.js";
import { Failure, Loading } from "../shell/notice.js";
import { lateness, number, percent, speed } from "../text/quantities.js";
import { clockText, iso, MINUTE, SECOND } from "../text/time.js";
import { changeView, linkTo, useAddress } from "../view/address.js";
import { delayClassOf, delayColour } from "../view/delay-classes.js";
import { useStore } from "../view/store.js";
import { Alerts, Panel, RouteBadge } from "./panel.js";
import { type Pick, picking, type Scene } from "./scene.js";

interface DetailsProps {
  scene: Scene;
  feed: Feed;
  pick: Pick;
  at: number | undefined;
}

const ARRIVAL = {
  routeId: true,
  tripId: true,
  headsign: true,
  stopId: true,
  stopName: true,
  stopSequence: true,
  predictedArrival: true,
  delaySeconds: true,
  lowSeconds: true,
  highSeconds: true,
  scheduledArrival: true,
  asOf: true,
} as const;
type Arrival = Selected<Schema.DelayPrediction, typeof ARRIVAL>;

const close = (): void => changeView(picking(undefined));
const moment = (at: number | undefined): string | undefined => (at === undefined ? undefined : iso(at));
const whileLive = (at: number | undefined): number | undefined => (at === undefined ? 10 * SECOND : undefined);

export function Details(props: DetailsProps): ReactNode {
  // The link that led here has gone with its panel, and has left the keyboard nowhere.
  useEffect(() => {
    if (document.activeElement === document.body) document.querySelector<HTMLElement>(".details h2")?.focus();
  }, []);
  const View = { vehicle: VehicleDetails, stop: StopDetails, station: StationDetails }[props.pick.kind];
  return <View {...props} />;
}

function VehicleDetails({ scene, feed, pick, at }: DetailsProps): ReactNode {
  useStore(scene.fleet.revision);
  const { params } = useAddress();
  const vehicle = scene.fleet.find(feed.id, pick.id)?.vehicle;
  const isTimed = Boolean(vehicle?.tripId) && has(feed, "stop_times");
  const answer = useQuery(
    { "arrivals: predictDelay": { $: { feed: feed.id, tripId: vehicle?.tripId ?? "", at: moment(at) }, ...ARRIVAL } },
    { skip: !isTimed, refreshMs: whileLive(at) },
  );
  if (!vehicle) {
    return (
      <Panel title={`Vehicle ${pick.id}`} about={feed.name} onClose={close}>
        <p className="remark">It has not reported in these five minutes. Move the time slider.</p>
      </Panel>
    );
  }
  const destination = vehicle.destination ?? answer.data?.arrivals[0]?.headsign;
  const name = `Vehicle ${vehicle.label ?? vehicle.id}`;
  const title = (
    <>
      {vehicle.routeId !== null && <RouteBadge scene={scene} feed={feed.id} id={vehicle.routeId} />}{" "}
      {destination || name}
    </>
  );
  const facts = [
    destination && name,
    vehicle.flaggedDelayed ? "held up" : vehicle.delaySeconds !== null && lateness(vehicle.delaySeconds),
    vehicle.speed !== null && speed(vehicle.speed),
    `seen at ${clockText(vehicle.observedAt, feed.zone)}`,
  ];
  return (
    <Panel title={title} about={facts.filter(Boolean).join(" · ")} onClose={close}>
      {isTimed ? (
        <Arrivals answer={answer} zone={feed.zone} none="Its trip has no stops left, or is not in the timetable.">
          {({ stopId, stopName }) => (
            <a href={linkTo("map", picking({ kind: "stop", feed: feed.id, id: stopId }), params)}>
              {stopName ?? stopId}
            </a>
          )}
        </Arrivals>
      ) : (
        <>
          {vehicle.stopName && vehicle.predictedArrival && (
            <Figures
              figures={[
                [
                  `Next stop: ${vehicle.stopName}`,
                  clockText(vehicle.predictedArrival, feed.zone),
                  "as its provider expects",
                ],
              ]}
            />
          )}
          <p className="remark">
            Predicting its arrivals takes reports that name a trip, and a GTFS timetable with that trip.
          </p>
        </>
      )}
    </Panel>
  );
}

function StopDetails({ scene, feed, pick, at }: DetailsProps): ReactNode {
  const stop = useStore(scene.networks).get(feed.id)?.stops.get(pick.id);
  const isTimed = has(feed, "stop_times");
  const answer = useQuery(
    { "arrivals: upcomingArrivals": { $: { feed: feed.id, stopId: pick.id, at: moment(at) }, ...ARRIVAL } },
    { skip: !isTimed, refreshMs: whileLive(at) },
  );
  return (
    <Panel title={stop?.name ?? pick.id} about={`Stop ${pick.id} · ${feed.name}`} onClose={close}>
      <Alerts feed={feed} at={at} stopId={pick.id} />
      {isTimed ? (
        <Arrivals answer={answer} zone={feed.zone} none="Nothing is due here within an hour. Move the time slider.">
          {({ routeId, headsign }) => (
            <span>
              <RouteBadge scene={scene} feed={feed.id} id={routeId} /> {headsign}
            </span>
          )}
        </Arrivals>
      ) : (
        <p className="remark">
          Arrivals need a timetable. Add one with <code>movelake import gtfs.zip --feed {feed.id}</code>.
        </p>
      )}
    </Panel>
  );
}

interface ArrivalsProps {
  answer: Answer<{ arrivals: Arrival[] }>;
  zone: string;
  none: string;
  children(arrival: Arrival): ReactNode;
}

function Arrivals({ answer, zone, none, children }: ArrivalsProps): ReactNode {
  if (!answer.data) return answer.error ? <Failure message={answer.error} retry={answer.retry} /> : <Loading />;
  const { arrivals } = answer.data;
  const interval = ({ scheduledArrival, lowSeconds, highSeconds }: Arrival): string =>
    [lowSeconds, highSeconds]
      .map((seconds) => clockText(Date.parse(scheduledArrival) + seconds * SECOND, zone))
      .join(" and ");
  return (
    <>
      <h3>Predicted arrivals</h3>
      {arrivals.length === 0 && <p className="remark">{none}</p>}
      <ol className="arrivals">
        {arrivals.map((arrival) => (
          <li
            key={`${arrival.tripId} ${arrival.scheduledArrival} ${arrival.stopSequence}`}
            title={`Four times in five, between ${interval(arrival)}`}
          >
            <time dateTime={arrival.predictedArrival}>{clockText(arrival.predictedArrival, zone)}</time>
            {children(arrival)}
            <small>
              {arrival.asOf === null ? "timetable" : lateness(arrival.delaySeconds)}
              <i
                style={{ background: delayColour(delayClassOf(arrival.asOf === null ? null : arrival.delaySeconds)) }}
              />
            </small>
          </li>
        ))}
      </ol>
      <PlaygroundLink document={answer.document} about="Predicted arrivals" />
    </>
  );
}

function StationDetails({ scene, feed, pick, at }: DetailsProps): ReactNode {
  const station = useStore(scene.stations)
    .get(feed.id)
    ?.find(({ id }) => id === pick.id);
  const status = station?.status;
  const trained = useQuery({
    models: { $: { feed: feed.id, kind: "STATION_AVAILABILITY", serving: true }, version: true },
  });
  const forecast = useQuery(
    {
      predictAvailability: {
        $: { feed: feed.id, stationId: pick.id, at: moment(at) },
        bikes: true,
        dueAt: true,
        noBikeProbability: true,
      },
    },
    { skip: !status || !trained.data?.models.length, refreshMs: at === undefined ? MINUTE : undefined },
  );
  const [later] = forecast.data?.predictAvailability ?? [];
  const figures: Figure[] = [
    ["Bikes", number(status?.bikesAvailable)],
    ["Free docks", number(status?.docksAvailable)],
  ];
  if (later)
    figures.push([
      `Bikes at ${clockText(later.dueAt, feed.zone)}`,
      number(later.bikes),
      `${percent(later.noBikeProbability)} risk of none`,
    ]);
  const state = status
    ? `${status.state === "CLOSED" ? "closed · " : ""}seen at ${clockText(status.observedAt, feed.zone)}`
    : feed.name;
  return (
    <Panel title={station?.name ?? pick.id} about={`Bike station · ${state}`} onClose={close}>
      {status ? (
        <Figures figures={figures} />
      ) : (
        <p className="remark">Its state at this time is not known. Move the time slider.</p>
      )}
      {later && <PlaygroundLink document={forecast.document} about="Predicted bikes" />}
    </Panel>
  );
}
