import { Arg, Ctx, FieldResolver, Float, ID, Resolver, Root } from "type-graphql";
import type * as nodes from "../analytics/transit/graph.js";
import { coordinatesOf } from "../analytics/transit/paths.js";
import { ACTIVE_ONLY, Alert, Route, RouteVariant, Stop } from "../schema/transit.js";
import { Vehicle } from "../schema/vehicles.js";
import type { ApiContext } from "./context.js";
import { counted, countRows, graphOfVehicle } from "./transit-graph.js";

// What counts as one row of an answer, for lists and texts that are not made of objects.
const VALUES_PER_ROW = 20;
const CHARACTERS_PER_ROW = 500;

function countedValues<T>(context: ApiContext, values: T[]): T[] {
  countRows(context, values.length / VALUES_PER_ROW);
  return values;
}

function pathOf(context: ApiContext, variant: nodes.Variant): Promise<string | null> {
  const { graph } = variant;
  return context.batched(`paths of ${graph.feed} at ${graph.at}`, variant, (variants) => graph.pathsOf(variants));
}

@Resolver(() => Route)
export class RouteLinksResolver {
  @FieldResolver(() => [RouteVariant], { description: "Its patterns of stops: the most used first, then the longest." })
  variants(@Root() { graph, id }: nodes.Route, @Ctx() context: ApiContext): RouteVariant[] {
    return counted(context, graph.variantsOf(id));
  }

  @FieldResolver(() => [Stop], { description: "The stops of all its variants, each once." })
  stops(@Root() { graph, id }: nodes.Route, @Ctx() context: ApiContext): Stop[] {
    return counted(context, graph.stopsOfRoute(id));
  }

  @FieldResolver(() => [Vehicle], { description: "The vehicles whose last report, at most 5m old, is on it. By id." })
  async vehicles(@Root() { graph, id }: nodes.Route, @Ctx() context: ApiContext): Promise<Vehicle[]> {
    return counted(context, await graph.vehiclesOn(id));
  }

  @FieldResolver(() => [Alert], {
    description: "The alerts that name it or one of its trips, or its whole agency or mode.",
  })
  async alerts(
    @Root() { graph, id }: nodes.Route,
    @Arg("activeOnly", () => Boolean, ACTIVE_ONLY) activeOnly: boolean,
    @Ctx() context: ApiContext,
  ): Promise<Alert[]> {
    return counted(context, await graph.alertsAbout({ routeId: id, activeOnly }));
  }
}

@Resolver(() => RouteVariant)
export class VariantLinksResolver {
  @FieldResolver(() => [Stop], { description: "Its stops in order. A loop lists a stop each time that it passes." })
  stops(@Root() { graph, stopIds }: nodes.Variant, @Ctx() context: ApiContext): Stop[] {
    return counted(context, stopIds).map((id) => graph.stop(id));
  }

  @FieldResolver(() => [ID], { description: "The ids of `stops`, which suit an answer about a whole network." })
  stopIds(@Root() variant: nodes.Variant, @Ctx() context: ApiContext): string[] {
    return countedValues(context, variant.stopIds);
  }

  @FieldResolver(() => [Float], {
    nullable: "items",
    description: "For each of `stops`, the metres from the first, where the source gives them, as Warsaw does.",
  })
  stopDistances(@Root() variant: nodes.Variant, @Ctx() context: ApiContext): (number | null)[] {
    return countedValues(context, variant.stopDistances);
  }

  @FieldResolver(() => String, {
    nullable: true,
    description:
      "Its path as an encoded polyline (Google's format, five decimals): its shape, or else straight lines between " +
      "its stops. Null when under two points are known.",
  })
  async polyline(@Root() variant: nodes.Variant, @Ctx() context: ApiContext): Promise<string | null> {
    const path = await pathOf(context, variant);
    countRows(context, (path?.length ?? 0) / CHARACTERS_PER_ROW);
    return path;
  }

  @FieldResolver(() => [[Float]], {
    description: "The same path as [longitude, latitude] pairs, as in a GeoJSON line. For many routes, use `polyline`.",
  })
  async coordinates(@Root() variant: nodes.Variant, @Ctx() context: ApiContext): Promise<number[][]> {
    const path = await pathOf(context, variant);
    // Once the limit is passed, no more paths are decoded.
    countRows(context, 0);
    return countedValues(context, coordinatesOf(path ?? ""));
  }
}

@Resolver(() => Stop)
export class StopLinksResolver {
  @FieldResolver(() => [Route], { description: "The routes that call at it; at a station, at any of its platforms." })
  routes(@Root() { graph, id }: nodes.Stop, @Ctx() context: ApiContext): Route[] {
    return counted(context, graph.routesAtStop(id));
  }

  @FieldResolver(() => [Alert], { description: "The alerts that name it or its station." })
  async alerts(
    @Root() { graph, id }: nodes.Stop,
    @Arg("activeOnly", () => Boolean, ACTIVE_ONLY) activeOnly: boolean,
    @Ctx() context: ApiContext,
  ): Promise<Alert[]> {
    return counted(context, await graph.alertsAbout({ stopId: id, activeOnly }));
  }
}

@Resolver(() => Alert)
export class AlertLinksResolver {
  @FieldResolver(() => [Route], { description: "The routes that it names, itself or by trip, agency or mode." })
  routes(@Root() { graph, routeIds }: nodes.Alert, @Ctx() context: ApiContext): Route[] {
    return counted(context, graph.routesOf(routeIds));
  }

  @FieldResolver(() => [Stop], { description: "The stops and stations that it names." })
  stops(@Root() { graph, stopIds }: nodes.Alert, @Ctx() context: ApiContext): Stop[] {
    return counted(context, [...stopIds]).map((id) => graph.stop(id));
  }
}

@Resolver(() => Vehicle)
export class VehicleLinksResolver {
  @FieldResolver(() => Route, { nullable: true, description: "The route of `routeId`, at the time of the reports." })
  async route(@Root() vehicle: Vehicle, @Ctx() context: ApiContext): Promise<Route | null> {
    return vehicle.routeId === null ? null : (await graphOfVehicle(context, vehicle)).route(vehicle.routeId);
  }

  @FieldResolver(() => Stop, { nullable: true, description: "The stop of `stopId`, at the time of the reports." })
  async stop(@Root() vehicle: Vehicle, @Ctx() context: ApiContext): Promise<Stop | null> {
    if (vehicle.stopId === null) return null;
    const stop = (await graphOfVehicle(context, vehicle)).stop(vehicle.stopId);
    return { ...stop, name: stop.name ?? vehicle.stopName };
  }
}

export const TRANSIT_LINK_RESOLVERS = [
  RouteLinksResolver,
  VariantLinksResolver,
  StopLinksResolver,
  AlertLinksResolver,
  VehicleLinksResolver,
] as const;
