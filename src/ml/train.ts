import { feedTimezone } from "../analytics/feeds/zone.js";
import { UserError } from "../base/errors.js";
import type { Lake } from "../lake/lake.js";
import type { TrainingOptions } from "./models/definition.js";
import type { ModelKind } from "./models/model.js";
import { type SavedModel, saveModels } from "./models/saved.js";
import { MODEL_DEFINITIONS } from "./registry.js";

/** Trains a kind's baseline and challengers, and stores them as a new version. It blocks its thread for many seconds. */
export async function trainModels(
  lake: Lake,
  feed: string,
  kind: ModelKind,
  options: TrainingOptions = {},
): Promise<SavedModel[]> {
  const definition = MODEL_DEFINITIONS.find((each) => each.kind === kind);
  if (!definition) throw new UserError("BAD_ARGUMENT", `There is no kind of model called ${kind}.`);
  const timezone = options.timezone ?? (await feedTimezone(lake, { feeds: [] }, feed)) ?? undefined;
  return saveModels(lake, feed, kind, await definition.train(lake, feed, { ...options, timezone }));
}
