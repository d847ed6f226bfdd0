import { UserError } from "../../base/errors.js";
import type { Batch, DecodeOptions } from "../format.js";
import { ABSENT, type Cells, quoted } from "./cells.js";

/** What a tabular format expects of a file. */
export interface Layout<Name extends string = string> {
  /** For messages: `a position log`. */
  what: string;
  /** Each column's spellings besides its own name, the best first. Case, spaces and punctuation don't count. */
  columns: Readonly<Record<Name, readonly string[]>>;
  /** Words that nesting puts before a name, such as the `vehicle.position.` of `vehicle.position.latitude`. */
  prefixes?: RegExp;
  /** A file needs one column out of each of these lists. */
  required: readonly (readonly NoInfer<Name>[])[];
  /** The columns whose cells show the file's decimal mark. */
  decimals?: readonly NoInfer<Name>[];
  /** The order of the columns in a file that has no header. */
  headerless?: readonly NoInfer<Name>[];
  /** Whether a row may leave out its last cells. Otherwise that is a row cut short, or one whose cells have shifted. */
  shortRows?: boolean;
}

/** Where each of a layout's columns is in a row, or `ABSENT`. */
export type Positions<Name extends string> = Record<Name, number>;

/** Turns one row into rows of `batch`, or throws a `RowFault`. */
export type RowHandler<Name extends string> = (cells: Cells, at: Positions<Name>, batch: Batch) => void;

/** Reads a table from its start, in batches. `survey` marks a first reading, whose batches are thrown away. */
export type RowSource<Name extends string> = (onRow: RowHandler<Name>, purpose?: "survey") => AsyncIterable<Batch>;

/** Few enough that a batch dies young: at 10,000, copying live rows between collections more than doubled the work. */
export const ROWS_PER_BATCH = 2000;
const MAX_PREFIXES = 5;

/** Of a column's name: `Vehicle ID`, `vehicle_id` and `vehicle.id` are all `vehicleid`. */
export function spellingOf(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** `speed (m/s)` is `speed`. Other units are left in, so that such a column is not taken for one of ours. */
function withoutOurUnit(name: string): string {
  return name.replace(/[([]\s*(m|s|m\/s|mg\/s|wh\/s|db|°|deg|degrees|wgs ?84|local)\s*[)\]]\s*$/i, "");
}

export interface Match<Name extends string> {
  column: Name;
  /** Among a file's names for the same column, the lowest wins. */
  rank: number;
}

export type Matcher<Name extends string> = (theirName: string) => Match<Name> | undefined;

const knownSpellings = new WeakMap<object, Map<string, Match<string>>>();

function spellingsOf<Name extends string>(layout: Layout<Name>): Map<string, Match<Name>> {
  let spellings = knownSpellings.get(layout);
  if (!spellings) {
    spellings = new Map();
    for (const [column, others] of Object.entries<readonly string[]>(layout.columns)) {
      const names = others.includes(column) ? others : [column, ...others];
      for (const [rank, name] of names.entries()) {
        if (!spellings.has(spellingOf(name))) spellings.set(spellingOf(name), { column, rank });
      }
    }
    knownSpellings.set(layout, spellings);
  }
  return spellings as Map<string, Match<Name>>;
}

function chosenColumns<Name extends string>(layout: Layout<Name>, options: DecodeOptions): [Name, string][] {
  return Object.entries(options.columns ?? {}).map(([ours, theirs]) => {
    const column = spellingsOf(layout).get(spellingOf(ours))?.column;
    if (column !== undefined) return [column, theirs];
    const names = Object.keys(layout.columns).join(", ");
    throw new UserError("BAD_INPUT", `--column ${ours}=${theirs}: ${layout.what} has no "${ours}". It has ${names}.`);
  });
}

export function createMatcher<Name extends string>(layout: Layout<Name>, options: DecodeOptions): Matcher<Name> {
  const spellings = spellingsOf(layout);
  const chosen = chosenColumns(layout, options);
  const chosenSpellings = new Map(chosen.map(([column, theirs]) => [spellingOf(theirs) || theirs, column]));
  const withoutPrefixes = (spelling: string, stripped: number): Match<Name> | undefined => {
    const match = spellings.get(spelling);
    if (match) return { column: match.column, rank: match.rank + stripped * spellings.size };
    const prefix = stripped < MAX_PREFIXES ? layout.prefixes?.exec(spelling)?.[0] : undefined;
    return prefix ? withoutPrefixes(spelling.slice(prefix.length), stripped + 1) : undefined;
  };
  return (theirName) => {
    const spelling = spellingOf(theirName);
    const column = chosenSpellings.get(spelling || theirName);
    if (column !== undefined) return { column, rank: 0 };
    const match = spellings.get(spelling) ?? withoutPrefixes(spellingOf(withoutOurUnit(theirName)), 0);
    return match && !chosen.some(([name]) => name === match.column) ? match : undefined;
  };
}

export function positionsOf<Name extends string>(
  names: readonly string[],
  layout: Layout<Name>,
  match: Matcher<Name>,
): Positions<Name> {
  const best = new Map<string, { position: number; rank: number }>();
  for (const [position, name] of names.entries()) {
    const found = match(name);
    if (found && found.rank < (best.get(found.column)?.rank ?? Number.POSITIVE_INFINITY)) {
      best.set(found.column, { position, rank: found.rank });
    }
  }
  const entries = Object.keys(layout.columns).map((column) => [column, best.get(column)?.position ?? ABSENT]);
  return Object.fromEntries(entries) as Positions<Name>;
}

/** The first required column that is absent. */
export function missingColumn<Name extends string>(at: Positions<Name>, layout: Layout<Name>): Name | undefined {
  return layout.required.find((choices) => choices.every((column) => at[column] === ABSENT))?.[0];
}

/** The positions of the columns among `names`. Throws when one that is required, or was asked for, is not there. */
export function requirePositions<Name extends string>(
  names: readonly string[],
  layout: Layout<Name>,
  options: DecodeOptions,
): Positions<Name> {
  const at = positionsOf(names, layout, createMatcher(layout, options));
  const found = `Its columns are ${names.slice(0, 30).map(quoted).join(", ")}.`;
  for (const [column, theirs] of chosenColumns(layout, options)) {
    if (at[column] === ABSENT) throw new UserError("BAD_INPUT", `It has no column "${theirs}" for --column. ${found}`);
  }
  const missing = missingColumn(at, layout);
  if (missing === undefined) return at;
  const fix = layout.shortRows ? "" : ` Name the one that holds it with --column ${missing}=NAME.`;
  throw new UserError("BAD_INPUT", `It has no column for ${missing}, which ${layout.what} needs. ${found}${fix}`);
}
