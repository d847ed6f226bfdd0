import { position } from "./shared-columns.js";
import { defineTable, optional, required } from "./table.js";

export const lastSeen = defineTable({
  name: "last_seen",
  description:
    "The last report per UTC day of each transit vehicle and road link, over a feed's last seven days, for search.",
  kind: "derived",
  time: "observed_at",
  key: ["kind", "id", "observed_at"],
  columns: {
    kind: required("string", "`vehicle` or `link`."),
    id: required("string", "The vehicle or link."),
    observed_at: required("timestamp", "The report's time."),
    ...position,
    vehicle_label: optional("string", "The number that riders see."),
    route_id: optional("string", "The vehicle's route, as the feed gives it."),
    trip_id: optional("string", "Its trip."),
    stop_id: optional("string", "The stop that it is at or heading for."),
    stop_name: optional("string", "That stop's name, where the feed gives it."),
    destination: optional("string", "Its destination's name, where the feed gives it."),
    is_delayed: optional("boolean", "CTA's flag for a train that has not moved for long."),
  },
});
