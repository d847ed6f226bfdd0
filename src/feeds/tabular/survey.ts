import type { Cells } from "./cells.js";
import type { Positions, RowSource } from "./layout.js";
import { type TimeReader, UnsettledDate } from "./times.js";

/**
 * Reads a table once before any row is made, so that what needs a flag stops the import at its start. `look` reads a
 * row's dates through `times`. A 13/04 anywhere in the file settles every 03/04; rows that came before it are then
 * looked at in a second reading, after `restart`.
 */
export async function survey<Name extends string>(
  rows: RowSource<Name>,
  times: TimeReader,
  look: (cells: Cells, at: Positions<Name>) => void,
  restart?: () => void,
): Promise<void> {
  let unsettled: UnsettledDate | undefined;
  const lookPastUnsettled = (cells: Cells, at: Positions<Name>): void => {
    try {
      look(cells, at);
    } catch (error) {
      if (!(error instanceof UnsettledDate)) throw error;
      unsettled ??= error;
    }
  };
  for await (const _ of rows(lookPastUnsettled, "survey")) if (unsettled && times.dateOrder) break;
  times.rewind();
  if (!unsettled) return;
  if (!times.dateOrder) throw unsettled;
  restart?.();
  for await (const _ of rows(look, "survey"));
  times.rewind();
}
