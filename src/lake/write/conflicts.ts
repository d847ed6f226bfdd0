import { UserError } from "../../base/errors.js";
import { backoffMs, sleep } from "../../base/lifecycle.js";
import type { Table } from "../tables/table.js";

const MAX_ATTEMPTS = 40;

/** Repeats a write for as long as it resolves to undefined, which says that another writer got in its way. */
export async function untilCommitted<T>(table: Table, attempt: () => Promise<T | undefined>): Promise<T> {
  for (let tries = 0; tries < MAX_ATTEMPTS; tries++) {
    const result = await attempt();
    if (result !== undefined) return result;
    await sleep(backoffMs(tries, 10, 2000));
  }
  throw new UserError("UNAVAILABLE", `Other writers keep changing the same rows of ${table.name}. Try again later.`);
}
