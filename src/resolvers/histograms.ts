import { MAX_BINS } from "../analytics/histogram.js";
import type { HistogramArgs } from "../schema/histograms.js";
import { badArgument, checkFeedRange } from "./arguments.js";
import type { ApiContext } from "./context.js";

export async function checkHistogram(context: ApiContext, args: HistogramArgs): Promise<void> {
  await checkFeedRange(context, args);
  if (args.bins < 1 || args.bins > MAX_BINS) throw badArgument(`\`bins\` is ${args.bins}. Give 1 to ${MAX_BINS}.`);
  if ((args.binWidth ?? 1) <= 0) throw badArgument(`\`binWidth\` is ${args.binWidth}. Give more than 0.`);
}
