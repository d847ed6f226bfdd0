/** In rows, a `timestamp` is epoch milliseconds, a `date` is `YYYY-MM-DD`, and a `long` is a safe integer. */
export interface ValueTypes {
  string: string;
  integer: number;
  long: number;
  float: number;
  double: number;
  boolean: boolean;
  timestamp: number;
  date: string;
  binary: Uint8Array;
}

/** The names are Delta's own. */
export type ColumnType = keyof ValueTypes;

export interface Column<T extends ColumnType = ColumnType, Required extends boolean = boolean> {
  type: T;
  required: Required;
  description: string;
}

export type Columns = Record<string, Column>;

export interface Table<C extends Columns = Columns> {
  name: string;
  description: string;
  /** Without `feed` and `date`, which every table has as its partition columns. */
  columns: C;
  /** The timestamp column whose UTC date is the row's partition. */
  time: string;
  /** The natural key within a feed and date. Files are sorted by it, and a row whose key is stored is a repeat. */
  key: readonly string[];
  /**
   * Keeps a row only when it says something new: when it differs, in a column not in `ignore`, from the latest
   * earlier row of the same `identity`. Rows older than `lookbackMs` are not consulted.
   */
  onlyChanges?: { identity: readonly string[]; ignore: readonly string[]; lookbackMs: number };
  /**
   * `observations` are recorded, expire under retention and count towards a feed's freshness. `reference` rows
   * (timetables, station details, models) never expire. `derived` rows can be computed again. A `journal` is the
   * program's own record.
   */
  kind: "observations" | "reference" | "derived" | "journal";
}

type Value<C extends Column> = ValueTypes[C["type"]];
type RequiredNames<C extends Columns> = { [N in keyof C]: C[N]["required"] extends true ? N : never }[keyof C];

/** A row on its way into a table: unknown values may be null or left out. */
export type NewRow<T extends Table> = { [N in RequiredNames<T["columns"]>]: Value<T["columns"][N]> } & {
  [N in Exclude<keyof T["columns"], RequiredNames<T["columns"]>>]?: Value<T["columns"][N]> | null | undefined;
};

/** A row as a query returns it. */
export type Row<T extends Table> = {
  [N in keyof T["columns"]]: Value<T["columns"][N]> | (T["columns"][N]["required"] extends true ? never : null);
};

/** A row of a table that isn't known until run time. */
export type AnyRow = Readonly<Record<string, ValueTypes[ColumnType] | null | undefined>>;

export function required<T extends ColumnType>(type: T, description: string): Column<T, true> {
  return { type, required: true, description };
}

export function optional<T extends ColumnType>(type: T, description: string): Column<T, false> {
  return { type, required: false, description };
}

/** The one declaration from which a table's Delta schema, DuckDB columns, row type and dictionary entry come. */
export function defineTable<C extends Columns>(
  table: Table<C> & { time: keyof C; key: readonly (keyof C)[] },
): Table<C> {
  return table;
}
