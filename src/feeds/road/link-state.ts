/** What UXsim writes in place of a link for a vehicle that is on none. */
const STATES: ReadonlySet<string> = new Set(["waiting_at_origin_node", "trip_end", "trip_aborted"]);

/** The `state` of a UXsim `link` value, or null when it names a real link. */
export function stateOf(link: string): string | null {
  return STATES.has(link) ? link : null;
}

/** A position, spacing or speed. UXsim writes −1 for one that it doesn't know. */
export function measureOf(value: number | null | undefined): number | null {
  return typeof value === "number" && value !== -1 && Number.isFinite(value) ? value : null;
}
