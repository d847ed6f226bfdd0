import { stopVisitsDerivation } from "../analytics/delays/derive.js";
import { linkHoursRollup, linkInstantsRollup, linkVehicleHoursRollup } from "../analytics/links/rollups.js";
import { vehicleHoursRollup } from "../analytics/vehicles/vehicle-windows.js";
import type { Config } from "../config/config.js";
import { type Derivation, runDerivation } from "../lake/derive/derivation.js";
import { rollupDerivation } from "../lake/derive/rollup.js";
import type { Lake } from "../lake/lake.js";
import { PREDICTION_DERIVATIONS } from "../ml/stream.js";
import { lastSeenDerivation } from "../search/documents/last-seen.js";
import { keepingCurrent } from "../search/keep-current.js";
import { openSearchIndex } from "./adapters.js";

/** Each comes after those that it reads. */
export function derivations(_config: Config): Derivation[] {
  return [
    rollupDerivation(linkInstantsRollup),
    rollupDerivation(linkHoursRollup),
    rollupDerivation(linkVehicleHoursRollup),
    rollupDerivation(vehicleHoursRollup),
    lastSeenDerivation,
    stopVisitsDerivation,
    ...PREDICTION_DERIVATIONS,
  ];
}

/** Resolves once all that follows from a feed's rows is current. Default: every feed's. */
export async function bringUpToDate(lake: Lake, config: Config, feed?: string): Promise<void> {
  for (const derivation of derivations(config)) await runDerivation(lake, derivation, feed ? [feed] : undefined);
  await keepingCurrent(await openSearchIndex(config, lake), lake.logger)(feed);
}
