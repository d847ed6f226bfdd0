import { mendStopVisits, PERFORMED_TABLES, stopVisitsDerivation } from "../analytics/delays/derive.js";
import { linkHoursRollup, linkInstantsRollup, linkVehicleHoursRollup } from "../analytics/links/rollups.js";
import { vehicleHoursRollup } from "../analytics/vehicles/vehicle-windows.js";
import type { Config } from "../config/config.js";
import type { DataFile } from "../lake/delta/snapshot.js";
import { type Derivation, type DerivationRun, runDerivation } from "../lake/derive/derivation.js";
import { rollupDerivation } from "../lake/derive/rollup.js";
import type { Lake } from "../lake/lake.js";
import type { Table } from "../lake/tables/table.js";
import { replaceRows } from "../lake/write/replace.js";
import { PREDICTION_DERIVATIONS } from "../ml/stream.js";
import { lastSeenDerivation, mendLastSeen } from "../search/documents/last-seen.js";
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

/** Each is run when a file of one of its tables is dropped. Its `changed` gives the ranges that a table has lost. */
const MENDS: readonly { tables: readonly Table[]; mend: Derivation["derive"] }[] = [
  ...ROLLUPS.map((rollup) => {
    const tables = [rollup.source, rollup.table];
    const { derive } = rollupDerivation(rollup);
    return { tables, mend: (run: DerivationRun) => derive({ ...run, changed: () => tables.flatMap(run.changed) }) };
  }),
  { tables: [...lastSeenDerivation.inputs, lastSeenDerivation.output], mend: mendLastSeen },
  { tables: [...stopVisitsDerivation.inputs, ...PERFORMED_TABLES], mend: mendStopVisits },
];

/**
 * Derivations notice only new rows. So what followed from dropped files, and what dropped files of derived tables
 * held, is made anew. Kept predictions are a record of what was said at the time, and stay as they are.
 */
export async function mendDerived(lake: Lake, dropped: readonly { table: Table; file: DataFile }[]): Promise<void> {
  for (const { tables, mend } of MENDS) {
    const lost = dropped.filter(({ table }) => tables.includes(table));
    for (const feed of new Set(lost.map(({ file }) => file.feed))) {
      await mend({
        lake,
        feed,
        changed: (input) =>
          lost.filter(({ table, file }) => table === input && file.feed === feed).map(({ file }) => file.range),
        replace: (replacement) => replaceRows(lake, { ...replacement, feed }),
      });
    }
  }
}
