import { identifier, join, type Sql, sql } from "../../lake/sql.js";

/** What visits can be grouped by, and the value that each group then carries. */
export interface Dimensions {
  routeId: string;
  directionId: number | null;
  stopId: string;
  hour: number;
}

export type Dimension = keyof Dimensions;

const COLUMNS: Record<Dimension, string> = {
  routeId: "route_id",
  directionId: "direction_id",
  stopId: "stop_id",
  hour: "local_hour",
};

/** The start of a select list: each dimension under its own name, followed by a comma. */
export function selectDimensions(by: readonly Dimension[]): Sql {
  return join(
    by.map((name) => sql`${identifier(COLUMNS[name])} AS ${identifier(name)}, `),
    "",
  );
}
