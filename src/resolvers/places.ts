import type { NearestArgs } from "../schema/places.js";
import { badArgument, checkCount, checkFeed } from "./arguments.js";
import type { ApiContext } from "./context.js";

export async function checkNearest(context: ApiContext, args: NearestArgs): Promise<void> {
  await checkFeed(context, args.feed);
  checkCount(context, "first", args.first);
  if (Math.abs(args.latitude) > 90 || Math.abs(args.longitude) > 180) {
    throw badArgument("The point takes degrees: a `latitude` from -90 to 90, and a `longitude` from -180 to 180.");
  }
  if ((args.maxDistance ?? 0) < 0) throw badArgument("`maxDistance` is negative. Give metres, such as 500.");
}
