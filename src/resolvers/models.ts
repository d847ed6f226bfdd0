import { Arg, Args, Ctx, FieldResolver, ID, Int, Mutation, Query, Resolver, Root } from "type-graphql";
import { UserError } from "../base/errors.js";
import { DEFAULT_CLUSTERS, MAX_CLUSTERS } from "../config/models.js";
import { listModels, loadTestPoints, type SavedModel } from "../ml/models/saved.js";
import { keptPredictions, scorePredictions } from "../ml/stream.js";
import { FeedArgs, RangeArgs, TimeRange } from "../schema/common.js";
import { Model, ModelKind, Prediction, PredictionScores, TestPoint } from "../schema/models.js";
import { badArgument, checkCount, checkFeed, checkFeedRange, checkRange } from "./arguments.js";
import type { ApiContext } from "./context.js";

type Kind = keyof typeof ModelKind;

const KIND = { description: "The kind of model." };

@Resolver(() => Model)
export class ModelResolver {
  @Query(() => [Model], { description: "The newest trained model of each kind and algorithm." })
  async models(
    @Args(() => FeedArgs) { feed }: FeedArgs,
    @Arg("kind", () => ModelKind, { nullable: true, description: "Only this kind." }) kind: Kind | null,
    @Arg("serving", () => Boolean, { nullable: true, description: "Only those that serve, or only those that don't." })
    serving: boolean | null,
    @Ctx() context: ApiContext,
  ): Promise<Model[]> {
    await checkFeed(context, feed);
    return listModels(context.lake, feed, { kind, serving });
  }

  @Query(() => [Model], { description: "Every version of a kind's models, newest first, up to 1,000." })
  async modelHistory(
    @Args(() => FeedArgs) { feed }: FeedArgs,
    @Arg("kind", () => ModelKind, KIND) kind: Kind,
    @Ctx() context: ApiContext,
  ): Promise<Model[]> {
    await checkFeed(context, feed);
    return listModels(context.lake, feed, { kind, allVersions: true });
  }

  @FieldResolver(() => [TestPoint], { description: "Up to 500 test cases, evenly spread and in time order." })
  testPoints(@Root() model: SavedModel, @Ctx() { lake }: ApiContext): Promise<TestPoint[]> {
    return loadTestPoints(lake, model);
  }

  @Query(() => [Prediction], {
    description: "Predictions made as data arrived, with `asOf` in the range, newest first.",
  })
  async predictions(
    @Args(() => RangeArgs) args: RangeArgs,
    @Arg("kind", () => ModelKind, KIND) kind: Kind,
    @Arg("target", () => String, { nullable: true, description: "Only this pollutant." }) target: string | null,
    @Arg("subjectId", () => ID, { nullable: true, description: "Only those about this." }) subjectId: string | null,
    @Arg("first", () => Int, { defaultValue: 100, description: "The most to return." }) first: number,
    @Ctx() context: ApiContext,
  ): Promise<Prediction[]> {
    await checkFeedRange(context, args);
    checkCount(context, "first", first);
    return keptPredictions(context.lake, { ...args, kind, target, subjectId }, first);
  }

  @Query(() => [PredictionScores], {
    description: "How the predictions with `asOf` in the range turned out: one item, or one per pollutant, or none.",
  })
  async predictionScores(
    @Args(() => RangeArgs) args: RangeArgs,
    @Arg("kind", () => ModelKind, KIND) kind: Kind,
    @Ctx() context: ApiContext,
  ): Promise<PredictionScores[]> {
    await checkFeedRange(context, args);
    return scorePredictions(context.lake, { ...args, kind });
  }

  @Mutation(() => [Model], {
    description:
      "Trains a new version of a kind, and answers with its models and its baseline. That can take a few minutes, " +
      "and goes on if the caller hangs up.",
  })
  async trainModel(
    @Args(() => FeedArgs) { feed }: FeedArgs,
    @Arg("kind", () => ModelKind, KIND) kind: Kind,
    @Arg("range", () => TimeRange, { nullable: true, description: "The data to learn from. Default: the newest." })
    range: TimeRange | null,
    @Arg("clusters", () => Int, {
      nullable: true,
      description: `How many hotspots to find, from 1 to ${MAX_CLUSTERS}. Default: ${DEFAULT_CLUSTERS}.`,
    })
    clusters: number | null | undefined,
    @Ctx() context: ApiContext,
  ): Promise<Model[]> {
    if (!context.canWrite) throw new UserError("FORBIDDEN", "Training needs the server's write token.");
    await checkFeed(context, feed);
    if (range) checkRange(range);
    if (typeof clusters === "number" && kind !== "HOTSPOTS") throw badArgument("`clusters` is only for HOTSPOTS.");
    return context.train(feed, kind, { range: range ?? undefined, clusters: clusters ?? undefined });
  }
}
