import { optional } from "./table.js";

export const position = {
  latitude: optional("double", "Degrees north, WGS 84. Null when unknown, which includes a reported (0, 0)."),
  longitude: optional("double", "Degrees east, WGS 84."),
};

export const provenance = {
  published_at: optional("timestamp", "When the provider says it made the payload."),
  fetched_at: optional("timestamp", "When Movelake received the payload. Null for imported files."),
};
