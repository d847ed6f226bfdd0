import { subtractRanges, type TimeRange } from "../../base/time.js";
import type { Snapshot } from "../delta/snapshot.js";
import type { Lake } from "../lake.js";
import { columnList, readFiles, timeIn } from "../relation.js";
import { raw, Sql, sql } from "../sql.js";
import type { AnyRow, NewRow, Table } from "../tables/table.js";
import { untilCommitted } from "./conflicts.js";
import { typedColumns, writeDataFiles } from "./data-files.js";
import { StagedTable } from "./staged-table.js";

export interface Replacement<T extends Table = Table> {
  table: T;
  feed: string;
  /** The rows whose time is in these ranges go… */
  ranges: readonly TimeRange[];
  /** …or, when this is given, those of them for which it is true. */
  where?: Sql | undefined;
  /** What comes in their place: rows, or a SELECT with the table's columns. Keys are not checked. */
  rows: readonly NewRow<T>[] | Sql;
  /** Give it when the ranges and the new rows all lie in this UTC date, which halves the time of writing them. */
  date?: string;
}

export interface ReplaceGuard {
  txns: ReadonlyMap<string, number>;
  /** Throws when the replacement must not be made on top of this version. */
  check(latest: Snapshot): void;
}

/** Swaps rows in one commit. It rewrites the files that overlap the ranges, so its cost follows their size. */
export async function replaceRows<T extends Table>(
  lake: Lake,
  { table, feed, ranges, where = raw("true"), rows, date }: Replacement<T>,
  guard?: ReplaceGuard,
): Promise<void> {
  const staged = new StagedTable(table);
  if (!(rows instanceof Sql)) staged.add(feed, rows as readonly AnyRow[]);
  await staged.withDrafts(lake.store, async (stagedRows) => {
    const fresh = rows instanceof Sql ? sql`(${rows})` : stagedRows;
    const inRanges = timeIn(table.time, ranges);
    await untilCommitted(table, async () => {
      const remove = (await lake.snapshot(table)).files({ feed, ranges });
      if (remove.length === 0 && !(rows instanceof Sql) && rows.length === 0) return true;
      const old = readFiles(table, remove);
      // Rows outside the ranges get files of their own, which the next replacement nearby need not touch.
      const reachesOutside = remove.some((file) => subtractRanges(file.range, ranges).length > 0);
      const outside = reachesOutside ? await writeDataFiles(lake, table, sql`(FROM ${old} WHERE NOT ${inRanges})`) : [];
      const inside = await writeDataFiles(
        lake,
        table,
        sql`(
          SELECT ${columnList(table)}, feed FROM ${old} WHERE ${inRanges} AND (${where}) IS NOT TRUE
          UNION ALL
          SELECT ${typedColumns(table)}, ${feed} FROM ${fresh}
        )`,
        date === undefined ? undefined : { feed, date },
      );
      const add = [...outside, ...inside];
      if (add.length === 0 && remove.length === 0) return true;
      const holds = (latest: Snapshot): boolean => {
        guard?.check(latest);
        return latest.files({ feed, ranges }).length === remove.length;
      };
      return (await lake.log(table).commit({ operation: "WRITE", add, remove, txns: guard?.txns, holds })) || undefined;
    });
  });
}
