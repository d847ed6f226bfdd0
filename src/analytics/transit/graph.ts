import type { Lake } from "../../lake/lake.js";
import { localDate } from "../timetable/service-day.js";
import { routeFinder } from "../timetable/trip-routes.js";
import { versionAt } from "../timetable/versions.js";
import { type Vehicle, vehiclesAt } from "../vehicles/vehicles.js";
import { type AlertDetails, type InformedEntity, listedAlerts } from "./alerts.js";
import {
  groupBy,
  NO_ROUTES,
  NO_STOPS,
  type RouteDetails,
  type RouteList,
  routeList,
  type StopDetails,
  type StopList,
  stopList,
  type VariantDetails,
} from "./network.js";
import { encodePath, type LatLng, shapePaths } from "./paths.js";
import { reportedRouteIds } from "./route-windows.js";

/** Each node knows its graph, so that every step from it stays with the same feed and instant. */
interface Node {
  feed: string;
  graph: TransitGraph;
}

export type Route = RouteDetails & Node & { inTimetable: boolean };
export type Variant = VariantDetails & Node;
export type Stop = StopDetails & Node;
export type Alert = AlertDetails & Node & { routeIds: ReadonlySet<string>; stopIds: ReadonlySet<string> };

interface Lists {
  routes: RouteList;
  stops: StopList;
  /** The version of the routes, and so of their shapes. */
  timetableId: string | undefined;
  /** The local date, which picks among a stop's dated rows. */
  date: string;
}

const UNLISTED_ROUTE = { shortName: null, longName: null, routeType: null, color: null, agencyId: null };
const UNLISTED_STOP: Omit<StopDetails, "id"> = {
  name: null,
  code: null,
  description: null,
  latitude: null,
  longitude: null,
  parentId: null,
  locationType: null,
  validFrom: null,
};

const asRidersCount = new Intl.Collator("en", { numeric: true }).compare;

/** A feed's routes, stops, vehicles and alerts at one instant. However it is walked, it reads each of them once. */
export class TransitGraph {
  readonly #node: Node;
  #vehicles: Promise<Map<string | null, (Vehicle & Node)[]>> | undefined;
  #alerts: Promise<Alert[]> | undefined;
  #reported: Promise<string[]> | undefined;

  private constructor(
    private readonly lake: Lake,
    readonly feed: string,
    readonly at: number,
    private readonly lists: Lists,
  ) {
    this.#node = { feed, graph: this };
  }

  static async open(lake: Lake, feed: string, at: number): Promise<TransitGraph> {
    const gtfs = await versionAt(lake, feed, at);
    const ofRoutes = gtfs ?? (await versionAt(lake, feed, at, "routes"));
    const ofStops = gtfs ?? (await versionAt(lake, feed, at, "stops"));
    const [routes, stops] = await Promise.all([
      ofRoutes ? routeList(lake, feed, ofRoutes.timetableId) : NO_ROUTES,
      ofStops ? stopList(lake, feed, ofStops.timetableId) : NO_STOPS,
    ]);
    const date = localDate(at, ofStops?.zone ?? "UTC");
    return new TransitGraph(lake, feed, at, { routes, stops, timetableId: ofRoutes?.timetableId, date });
  }

  /** Train Tracker reports `red` for the route that CTA's timetable calls `Red`. */
  #listedRoute(id: string): RouteDetails | undefined {
    const alike = this.lists.routes.routesByLowerCaseId.get(id.toLowerCase());
    return this.lists.routes.routes.get(id) ?? (alike?.length === 1 ? alike[0] : undefined);
  }

  /** One that the timetable lacks has only its id. */
  route(id: string): Route {
    const listed = this.#listedRoute(id);
    return { ...(listed ?? { id, ...UNLISTED_ROUTE }), inTimetable: listed !== undefined, ...this.#node };
  }

  /** Each once, in the order in which riders would list them: 2 before 10. */
  routesOf(ids: Iterable<string>): Route[] {
    const routes = new Map([...ids].map((id) => this.route(id)).map((route) => [route.id, route]));
    return [...routes.values()].sort(
      (a, b) => asRidersCount(a.shortName ?? a.id, b.shortName ?? b.id) || (a.id < b.id ? -1 : 1),
    );
  }

  /** The timetable's, and those known only from reports. */
  async routes(): Promise<Route[]> {
    return this.routesOf([...this.lists.routes.routes.keys(), ...(await this.#reportedRouteIds())]);
  }

  #reportedRouteIds(): Promise<string[]> {
    this.#reported ??= reportedRouteIds(this.lake, this.feed, this.at);
    return this.#reported;
  }

  async findRoute(id: string): Promise<Route | null> {
    const isKnown = this.#listedRoute(id) || (await this.#reportedRouteIds()).includes(id);
    return isKnown ? this.route(id) : null;
  }

  variantsOf(routeId: string): Variant[] {
    return (this.lists.routes.variants.get(routeId) ?? []).map((variant) => ({
      ...variant,
      headsign: variant.headsign ?? this.stop(variant.stopIds.at(-1)!).name,
      ...this.#node,
    }));
  }

  /** Each once, as its variants come to them. */
  stopsOfRoute(routeId: string): Stop[] {
    const ids = (this.lists.routes.variants.get(routeId) ?? []).flatMap(({ stopIds }) => stopIds);
    return [...new Set(ids)].map((id) => this.stop(id));
  }

  /** Encoded polylines: each variant's shape, or else straight lines between its stops. */
  async pathsOf(variants: readonly VariantDetails[]): Promise<(string | null)[]> {
    const shapeIds = [...new Set(variants.flatMap(({ shapeId }) => shapeId ?? []))];
    const paths = await shapePaths(this.lake, this.feed, this.lists.timetableId!, shapeIds);
    const byShape = new Map<string | null, string | null>(shapeIds.map((id, index) => [id, paths[index]!]));
    return variants.map(({ shapeId, stopIds }) => byShape.get(shapeId) ?? this.#pathThrough(stopIds));
  }

  #pathThrough(stopIds: readonly string[]): string | null {
    return encodePath(
      stopIds
        .map((id) => this.stop(id))
        .flatMap(({ latitude, longitude }): LatLng[] =>
          latitude === null || longitude === null ? [] : [[latitude, longitude]],
        ),
    );
  }

  /** Its latest row that is in force; before the first one is, that one. */
  findStop(id: string): Stop | null {
    const rows = this.lists.stops.stops.get(id);
    const row = rows?.findLast(({ validFrom }) => validFrom === null || validFrom <= this.lists.date) ?? rows?.[0];
    return row ? { ...row, ...this.#node } : null;
  }

  /** One that the timetable lacks has only its id. */
  stop(id: string): Stop {
    return this.findStop(id) ?? { id, ...UNLISTED_STOP, ...this.#node };
  }

  /** Stops and stations, by id, without the entrances and corridors of stations. */
  stops(): Stop[] {
    return [...this.lists.stops.stops.keys()]
      .map((id) => this.stop(id))
      .filter((stop) => (stop.locationType ?? 0) <= 1);
  }

  /** A station has the routes of its platforms. */
  routesAtStop(stopId: string): Route[] {
    const ids = [stopId, ...(this.lists.stops.byParent.get(stopId) ?? []).map(({ id }) => id)];
    return this.routesOf(ids.flatMap((id) => [...(this.lists.routes.routeIdsByStop.get(id) ?? [])]));
  }

  async vehiclesOn(routeId: string): Promise<(Vehicle & Node)[]> {
    this.#vehicles ??= vehiclesAt(this.lake, this.feed, { at: this.at }).then((vehicles) =>
      groupBy(
        vehicles.map((vehicle) => ({ ...vehicle, ...this.#node })),
        (vehicle) => vehicle.routeId && this.route(vehicle.routeId).id,
      ),
    );
    return (await this.#vehicles).get(routeId) ?? [];
  }

  /** Those listed at the graph's instant, whether active or not. */
  alerts(): Promise<Alert[]> {
    this.#alerts ??= this.#readAlerts();
    return this.#alerts;
  }

  async #readAlerts(): Promise<Alert[]> {
    const alerts = await listedAlerts(this.lake, this.feed, this.at);
    if (alerts.length === 0) return [];
    const routeOfTrip = await routeFinder(this.lake, this.feed, this.at);
    const routeIdsOf = (entity: InformedEntity): string[] => {
      const named = entity.routeId ?? routeOfTrip(entity.tripId);
      return named === null ? this.#routesOfAgencyOrMode(entity) : [this.route(named).id];
    };
    return alerts.map((alert) => ({
      ...alert,
      routeIds: new Set(alert.informedEntities.flatMap(routeIdsOf)),
      stopIds: new Set(alert.informedEntities.flatMap(({ stopId }) => stopId ?? [])),
      ...this.#node,
    }));
  }

  /** A timetable with one agency may leave its id out. */
  #routesOfAgencyOrMode({ agencyId, routeType, tripId, stopId }: InformedEntity): string[] {
    if (tripId !== null || stopId !== null || (agencyId === null && routeType === null)) return [];
    return [...this.lists.routes.routes.values()]
      .filter((route) => routeType === null || route.routeType === routeType)
      .filter((route) => agencyId === null || route.agencyId === null || route.agencyId === agencyId)
      .map(({ id }) => id);
  }

  /** A stop has the alerts of its station too. */
  async alertsAbout({ routeId, stopId, activeOnly }: AlertFilter): Promise<Alert[]> {
    const route = typeof routeId === "string" ? this.route(routeId) : undefined;
    const stop = typeof stopId === "string" ? this.stop(stopId) : undefined;
    return (await this.alerts()).filter(
      ({ isActive, routeIds, stopIds }) =>
        (isActive || !activeOnly) &&
        (!route || routeIds.has(route.id)) &&
        (!stop || stopIds.has(stop.id) || (stop.parentId !== null && stopIds.has(stop.parentId))),
    );
  }
}

export interface AlertFilter {
  routeId?: string | null | undefined;
  stopId?: string | null | undefined;
  activeOnly: boolean;
}
