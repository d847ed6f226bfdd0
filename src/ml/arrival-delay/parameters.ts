import type { Lake } from "../../lake/lake.js";
import { type ServingModel, servingModels } from "../models/serving.js";
import type { Forecaster } from "./forecaster.js";

export interface Parameters {
  forecaster: Forecaster;
  weatherFeed: string | null;
  /** Percentiles 1 to 99 of the delays in training: all that can be said of a trip that no vehicle reports. */
  delays: number[];
}

/** Undefined before the feed's first training. */
export async function arrivalModel(lake: Lake, feed: string): Promise<ServingModel<Parameters> | undefined> {
  return (await servingModels<Parameters>(lake, feed, "ARRIVAL_DELAY"))[0];
}
