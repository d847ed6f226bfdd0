import { arrivalDelay } from "./arrival-delay/model.js";
import { stationAvailability } from "./availability/model.js";
import { delayFlag } from "./delay-flag/model.js";
import { emission } from "./emission/model.js";
import { hotspots } from "./hotspots/model.js";
import type { ModelDefinition } from "./models/definition.js";
import { utilisation } from "./utilisation/model.js";

/** A new kind of model is one definition and one line here. */
export const MODEL_DEFINITIONS: readonly ModelDefinition[] = [
  // In the order of MODEL_KINDS.
  arrivalDelay,
  delayFlag,
  utilisation,
  stationAvailability,
  emission,
  hotspots,
];
