import { DAY } from "../../base/time.js";
import { stops } from "../../lake/tables/timetable.js";
import { coordinatesOf } from "../coordinates.js";
import { notAReply } from "../faults.js";
import { Batch, type DecodeContext, type Format } from "../format.js";
import { hasPath } from "../json-outline.js";
import { type JsonObject, numberOf, objectOf } from "../json-values.js";
import { dateOf } from "../provider-time.js";
import { addVersion, fieldOf, stopOf } from "./list-version.js";
import { warsawDecoder, warsawFault } from "./reply.js";

/** A row is `{values: [{key, value}]}`, the bare list of pairs, or, once someone has tidied it, a plain object. */
function fieldsOf(row: unknown): JsonObject {
  const pairs = Array.isArray(row) ? row : objectOf(row).values;
  if (!Array.isArray(pairs)) return objectOf(row);
  return Object.fromEntries(pairs.map(objectOf).map(({ key, value }) => [fieldOf(key)?.toLowerCase(), value]));
}

function rowsOf(result: unknown, context: DecodeContext): Batch {
  if (!Array.isArray(result)) throw notAReply(result, "a list of Warsaw's stops");
  const batch = new Batch();
  const entries = result.flatMap((row) => {
    const fields = fieldsOf(row);
    const stop = stopOf(fields.zespol, fields.slupek);
    if (!stop) {
      batch.reject("missing_id", "It lacks zespol or slupek.", JSON.stringify(row));
      return [];
    }
    const since = fieldOf(fields.obowiazuje_od);
    if (since !== null && dateOf(since) === null) {
      batch.reject("bad_time", "Its obowiazuje_od is not a date such as 2024-05-06.", JSON.stringify(row));
      return [];
    }
    return {
      stop_id: stop.id,
      stop_name: fieldOf(fields.nazwa_zespolu),
      stop_code: stop.post,
      stop_desc: fieldOf(fields.kierunek),
      ...coordinatesOf(numberOf(fields.szer_geo), numberOf(fields.dlug_geo)),
      parent_station: stop.group,
      location_type: 0,
      valid_from: dateOf(since),
    };
  });
  addVersion(batch, "stops", entries, context, (version) => {
    for (const entry of entries) batch.rows(stops).push({ ...version, ...entry });
  });
  return batch;
}

export const warsawStops: Format = {
  name: "warsaw-stops",
  description: "Warsaw's list of stops (dbstore_get)",
  defaultIntervalMs: DAY,
  detect: (sample) =>
    hasPath(sample, "result[]", "[]") && /"zespol"/i.test(sample.text) && /"szer_geo"/i.test(sample.text),
  fault: warsawFault,
  decode: warsawDecoder(rowsOf),
};
