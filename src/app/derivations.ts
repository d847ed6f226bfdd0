import { stopVisitsDerivation } from "../analytics/delays/derive.js";
import { linkHoursRollup, linkInstantsRollup, linkVehicleHoursRollup } from "../analytics/links/rollups.js";
import { vehicleHoursRollup } from "../analytics/vehicles/vehicle-windows.js";
import type { Config } from "../config/config.js";
import type { DataFile } from "../lake/delta/snapshot.js";
import { type Derivation, runDerivation } from "../lake/derive/derivation.js";
import { rollupDerivation } from "../lake/derive/rollup.js";
import type { Lake } from "../lake/lake.js";
import type { Table } from "../lake/tables/table.js";
import { replaceRows } from "../lake/write/replace.js";
import { PREDICTION_DERIVATIONS } from "../ml/stream.js";
import { lastSeenDerivation } from "../search/documents/last-seen.js";
import { keepingCurrent } from "../search/keep-current.js";
import { openSearchIndex } from "./adapters.js";

const ROLLUPS = [linkInstantsRollup, linkHoursRollup, linkVehicleHoursRollup, vehicleHoursRollup];

/** Each comes after those that it reads. */
export function derivations(_config: Config): Derivation[] {
  return [...ROLLUPS.map(rollupDerivation), lastSeenDerivation, stopVisitsDerivation, ...PREDICTION_DERIVATIONS];
}

/** Resolves once all that follows from a feed's rows is current. Default: every feed's. */
export async function bringUpToDate(lake: Lake, config: Config, feed?: string): Promise<void> {
  for (const derivation of derivations(config)) await runDerivation(lake, derivation, feed ? [feed] : undefined);
  await keepingCurrent(await openSearchIndex(config, lake), lake.logger)(feed);
}

/** Derivations notice only new rows. So the rollups of dropped files, and dropped files of rollups, are made anew. */
export async function mendRollups(lake: Lake, dropped: readonly { table: Table; file: DataFile }[]): Promise<void> {
  for (const rollup of ROLLUPS) {
    const { derive } = rollupDerivation(rollup);
    const files = dropped
      .filter(({ table }) => table === rollup.table || table === rollup.source)
      .map(({ file }) => file);
    for (const feed of new Set(files.map((file) => file.feed))) {
      const ranges = files.filter((file) => file.feed === feed).map((file) => file.range);
      await derive({
        lake,
        feed,
        changed: () => ranges,
        replace: (replacement) => replaceRows(lake, { ...replacement, feed }),
      });
    }
  }
}
