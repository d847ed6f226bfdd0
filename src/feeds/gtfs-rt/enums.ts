/** The enums of gtfs-realtime.proto: each name is at the index of its number. */
export type Names = readonly (string | null)[];

export const TRIP_RELATIONSHIPS: Names = [
  "SCHEDULED",
  "ADDED",
  "UNSCHEDULED",
  "CANCELED",
  null,
  "REPLACEMENT",
  "DUPLICATED",
  "DELETED",
  "NEW",
];

export const STOP_RELATIONSHIPS: Names = ["SCHEDULED", "SKIPPED", "NO_DATA", "UNSCHEDULED"];

export const STOP_STATUSES: Names = ["INCOMING_AT", "STOPPED_AT", "IN_TRANSIT_TO"];

export const INCREMENTALITIES: Names = ["FULL_DATASET", "DIFFERENTIAL"];

export const OCCUPANCIES: Names = [
  "EMPTY",
  "MANY_SEATS_AVAILABLE",
  "FEW_SEATS_AVAILABLE",
  "STANDING_ROOM_ONLY",
  "CRUSHED_STANDING_ROOM_ONLY",
  "FULL",
  "NOT_ACCEPTING_PASSENGERS",
  "NO_DATA_AVAILABLE",
  "NOT_BOARDABLE",
];

export const CAUSES: Names = [
  null,
  "UNKNOWN_CAUSE",
  "OTHER_CAUSE",
  "TECHNICAL_PROBLEM",
  "STRIKE",
  "DEMONSTRATION",
  "ACCIDENT",
  "HOLIDAY",
  "WEATHER",
  "MAINTENANCE",
  "CONSTRUCTION",
  "POLICE_ACTIVITY",
  "MEDICAL_EMERGENCY",
];

export const EFFECTS: Names = [
  null,
  "NO_SERVICE",
  "REDUCED_SERVICE",
  "SIGNIFICANT_DELAYS",
  "DETOUR",
  "ADDITIONAL_SERVICE",
  "MODIFIED_SERVICE",
  "OTHER_EFFECT",
  "UNKNOWN_EFFECT",
  "STOP_MOVED",
  "NO_EFFECT",
  "ACCESSIBILITY_ISSUE",
];

export const SEVERITIES: Names = [null, "UNKNOWN_SEVERITY", "INFO", "WARNING", "SEVERE"];
