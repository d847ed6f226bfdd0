import { TransitGraph } from "../analytics/transit/graph.js";
import { groupBy } from "../analytics/transit/network.js";
import { UserError } from "../base/errors.js";
import { DAY } from "../base/time.js";
import type { NetworkArgs } from "../schema/transit.js";
import type { Vehicle } from "../schema/vehicles.js";
import { checkFeed } from "./arguments.js";
import type { ApiContext } from "./context.js";

/** One graph for each feed and instant of a request, so that all its fields share what has been read. */
export function graphOf(context: ApiContext, { feed, at }: NetworkArgs): Promise<TransitGraph> {
  return context.once(JSON.stringify(["transit graph", feed, at]), async () => {
    await checkFeed(context, feed);
    return TransitGraph.open(context.lake, feed, at ?? context.lake.clock());
  });
}

/** The graph that a vehicle came from; else, for all reports of one day in an answer, that of the newest of them. */
export function graphOfVehicle(
  context: ApiContext,
  vehicle: Vehicle & { graph?: TransitGraph },
): Promise<TransitGraph> {
  const { feed, graph, observedAt } = vehicle;
  if (graph) return Promise.resolve(graph);
  return context.batched(`graphs of vehicles of ${feed}`, observedAt, (times) => {
    const dayOf = (time: number): number => Math.floor(time / DAY);
    const newestFirst = times.toSorted((a, b) => b - a);
    const days = groupBy(newestFirst, dayOf);
    return Promise.all(times.map((time) => graphOf(context, { feed, at: days.get(dayOf(time))![0]! })));
  });
}

const rowsGiven = new WeakMap<ApiContext, number>();

/** The graph has cycles, so a short query can ask for a vast answer. All its lists in a request share the row limit. */
export function countRows(context: ApiContext, rows: number): void {
  const [total, most] = [(rowsGiven.get(context) ?? 0) + rows, context.config.limits.rows];
  rowsGiven.set(context, total);
  if (total <= most) return;
  throw new UserError(
    "LIMIT_EXCEEDED",
    `The answer has more than ${most} rows of routes, stops and alerts, nested ones included. Nest less, ask for one ` +
      "route or an area, or use `stopIds` and `polyline` in place of `stops` and `coordinates`.",
  );
}

export function counted<T>(context: ApiContext, items: T[]): T[] {
  countRows(context, items.length);
  return items;
}
