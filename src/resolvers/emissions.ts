import { Arg, Args, Ctx, Float, ID, Query, Resolver } from "type-graphql";
import { emissionsByCell } from "../analytics/emissions/cells.js";
import {
  emissionsByLink,
  emissionsByVehicleType,
  emissionTotals,
  emissionWindows,
  type Ranking,
} from "../analytics/emissions/totals.js";
import { RangeArgs, WINDOWS_NOTE, WindowArgs } from "../schema/common.js";
import {
  EmissionCell,
  EmissionRankingArgs,
  EmissionTotals,
  EmissionWindow,
  LinkEmissions,
  VehicleTypeEmissions,
} from "../schema/emissions.js";
import { badArgument, checkCount, checkFeedRange, checkWindows } from "./arguments.js";
import type { ApiContext } from "./context.js";

const LINK = { nullable: true, description: "Only what was emitted on this link." };
const TYPE = { nullable: true, description: "Only vehicles of this type." };
const MAX_CELL_METERS = 100_000;

async function checkEmissionRanking(context: ApiContext, args: EmissionRankingArgs): Promise<Ranking> {
  await checkFeedRange(context, args);
  checkCount(context, "first", args.first ?? 1);
  return { by: args.by, first: args.first, maxRows: context.config.limits.rows };
}

@Resolver()
export class EmissionResolver {
  @Query(() => EmissionTotals, { description: "What road vehicles emitted in the range, junctions included." })
  async emissionTotals(
    @Args(() => RangeArgs) args: RangeArgs,
    @Arg("linkId", () => ID, LINK) linkId: string | null,
    @Arg("vehicleType", () => String, TYPE) vehicleType: string | null,
    @Ctx() context: ApiContext,
  ): Promise<EmissionTotals> {
    await checkFeedRange(context, args);
    return emissionTotals(context.lake, { ...args, linkId, vehicleType });
  }

  @Query(() => [EmissionWindow], { description: `Emissions over time. ${WINDOWS_NOTE}` })
  async emissionWindows(
    @Args(() => WindowArgs) args: WindowArgs,
    @Arg("linkId", () => ID, LINK) linkId: string | null,
    @Arg("vehicleType", () => String, TYPE) vehicleType: string | null,
    @Arg("byVehicleType", () => Boolean, { defaultValue: false, description: "Give a row for each window and type." })
    byVehicleType: boolean,
    @Ctx() context: ApiContext,
  ): Promise<EmissionWindow[]> {
    const windows = await checkWindows(context, args);
    const maxRows = context.config.limits.rows;
    return emissionWindows(context.lake, { ...args, linkId, vehicleType }, windows, { byVehicleType, maxRows });
  }

  @Query(() => [LinkEmissions], { description: "Emissions of each road link. Junctions are not links." })
  async emissionsByLink(
    @Args(() => EmissionRankingArgs) args: EmissionRankingArgs,
    @Arg("vehicleType", () => String, TYPE) vehicleType: string | null,
    @Ctx() context: ApiContext,
  ): Promise<LinkEmissions[]> {
    return emissionsByLink(context.lake, { ...args, vehicleType }, await checkEmissionRanking(context, args));
  }

  @Query(() => [VehicleTypeEmissions], { description: "Emissions of each type of vehicle." })
  async emissionsByVehicleType(
    @Args(() => EmissionRankingArgs) args: EmissionRankingArgs,
    @Arg("linkId", () => ID, LINK) linkId: string | null,
    @Ctx() context: ApiContext,
  ): Promise<VehicleTypeEmissions[]> {
    return emissionsByVehicleType(context.lake, { ...args, linkId }, await checkEmissionRanking(context, args));
  }

  @Query(() => [EmissionCell], {
    description: "Emissions in each square of a fixed grid that has any. Steps without a position are left out.",
  })
  async emissionsByCell(
    @Args(() => EmissionRankingArgs) args: EmissionRankingArgs,
    @Arg("cellMeters", () => Float, { defaultValue: 100, description: "The side of a square, in metres." })
    cellMeters: number,
    @Arg("vehicleType", () => String, TYPE) vehicleType: string | null,
    @Ctx() context: ApiContext,
  ): Promise<EmissionCell[]> {
    const ranking = await checkEmissionRanking(context, args);
    if (cellMeters < 1 || cellMeters > MAX_CELL_METERS) {
      throw badArgument(`\`cellMeters\` is ${cellMeters}. Give 1 to ${MAX_CELL_METERS}.`);
    }
    return emissionsByCell(context.lake, { ...args, vehicleType }, cellMeters, ranking);
  }
}
