const CORE_TABLES = ["agency", "routes", "stops", "trips", "stop_times"];
const TABLES = [...CORE_TABLES, "calendar", "calendar_dates", "frequencies", "shapes"];
// Enough to be sure, and few enough that an incomplete timetable is told what it lacks.
const MIN_CORE_TABLES = 3;

/** The name that the specification gives a file: `Stops.TXT`, `stops.csv` and `stops.txt.gz` are `stops.txt`. */
function memberName(path: string): string | undefined {
  const [, table, extension] = /([^/]+)\.(txt|csv|geojson)(?:\.gz)?$/.exec(path.toLowerCase()) ?? [];
  if (table === undefined) return undefined;
  if (TABLES.includes(table)) return `${table}.txt`;
  return extension === "txt" || `${table}.${extension}` === "locations.geojson" ? `${table}.${extension}` : undefined;
}

/** The timetables among some files, by the folder that holds each. A timetable is its files by their names. */
export function findTimetables<File extends { path: string }>(files: readonly File[]): Map<string, Map<string, File>> {
  const folders = new Map<string, Map<string, File>>();
  for (const file of files) {
    const name = memberName(file.path);
    if (name === undefined) continue;
    const folder = file.path.slice(0, Math.max(0, file.path.lastIndexOf("/")));
    const members = folders.get(folder) ?? new Map<string, File>();
    if (!members.has(name) || /\.txt$/i.test(file.path)) members.set(name, file);
    folders.set(folder, members);
  }
  for (const [folder, members] of folders) {
    if (CORE_TABLES.filter((table) => members.has(`${table}.txt`)).length < MIN_CORE_TABLES) folders.delete(folder);
  }
  return folders;
}
