import { LakeCache } from "../../analytics/timetable/lake-cache.js";
import { UserError } from "../../base/errors.js";
import type { Lake } from "../../lake/lake.js";
import { models } from "../../lake/tables/models.js";
import { commandName, type ModelKind } from "./model.js";
import { listModels, loadParameters, type SavedModel } from "./saved.js";

export interface ServingModel<Parameters> extends SavedModel {
  parameters: Parameters;
}

const cachedLists = new LakeCache<SavedModel[]>(1000);
const cachedParameters = new LakeCache<unknown>(40);

/** A kind's serving models: one, or one per target, or none before its first training. Loaded once and kept. */
export async function servingModels<P>(lake: Lake, feed: string, kind: ModelKind): Promise<ServingModel<P>[]> {
  const snapshot = await lake.snapshot(models);
  if (snapshot.files({ feed, equals: { kind } }).length === 0) return [];
  const list = (): Promise<SavedModel[]> => listModels(lake, feed, { kind, serving: true });
  const listed = await cachedLists.get(lake, [feed, kind, snapshot.version], list);
  return Promise.all(
    listed.map(async (model) => {
      const key = [feed, kind, model.target ?? "", model.trainedAt];
      return { ...model, parameters: (await cachedParameters.get(lake, key, () => loadParameters(lake, model))) as P };
    }),
  );
}

/** Throws NOT_FOUND, with the command to run, when there is none. */
export async function servingModel<P>(
  lake: Lake,
  feed: string,
  kind: ModelKind,
  target?: string,
): Promise<ServingModel<P>> {
  const model = (await servingModels<P>(lake, feed, kind)).find((each) => each.target === (target ?? null));
  if (model) return model;
  throw new UserError(
    "NOT_FOUND",
    `Feed "${feed}" has no ${kind} model${target ? ` for ${target}` : ""} yet. ` +
      `Run \`movelake train ${commandName(kind)} --feed ${feed}\`, or the trainModel mutation.`,
  );
}

/** The columns of `predictions` that name the model. */
export function madeBy({ algorithm, version }: SavedModel): { algorithm: string; model_version: number } {
  return { algorithm, model_version: version };
}
