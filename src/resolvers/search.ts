import { Args, Ctx, Query, Resolver } from "type-graphql";
import { UserError } from "../base/errors.js";
import { type Circle, SearchArgs, SearchResult } from "../schema/search.js";
import { search } from "../search/search.js";
import { badArgument, checkRange } from "./arguments.js";
import type { ApiContext } from "./context.js";

const MAX_ITEMS = 10_000;

function checkItems(name: string, count: number, least: number, most: number): void {
  if (count < least) throw badArgument(`\`${name}\` is ${count}. Give ${least} or more.`);
  if (count > most) throw new UserError("LIMIT_EXCEEDED", `\`${name}\` is ${count}. Give at most ${most}.`);
}

function checkCircle({ latitude, longitude, radiusMeters }: Circle): void {
  if (Math.abs(latitude) > 90 || Math.abs(longitude) > 180) {
    throw badArgument("`near` takes degrees: a latitude from -90 to 90, and a longitude from -180 to 180.");
  }
  if (radiusMeters <= 0) throw badArgument(`\`near.radiusMeters\` is ${radiusMeters}. Give more than 0.`);
}

@Resolver()
export class SearchResolver {
  @Query(() => SearchResult, {
    description:
      "Finds stops, routes, stations, links, alerts, vehicles and single reports. Ignores case and accents, completes " +
      "the last word, and forgives one typo when nothing else matches. Values of one filter are alternatives; all " +
      "filters must hold.",
  })
  async search(@Args(() => SearchArgs) args: SearchArgs, @Ctx() context: ApiContext): Promise<SearchResult> {
    checkItems("first", args.first, 0, Math.min(MAX_ITEMS, context.config.limits.rows));
    checkItems("facetLimit", args.facetLimit, 1, MAX_ITEMS);
    if (args.range) checkRange(args.range);
    if (args.near) checkCircle(args.near);
    return search(context.lake, context.searchIndex, args);
  }
}
