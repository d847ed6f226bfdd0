import { EARTH_RADIUS_METERS } from "../base/geo.js";
import { type Sql, sql } from "../lake/sql.js";

/** Great-circle metres between two points whose degrees are SQL expressions. */
export function metersBetween(latitudeA: Sql, longitudeA: Sql, latitudeB: Sql, longitudeB: Sql): Sql {
  return sql`(2 * ${EARTH_RADIUS_METERS} * asin(sqrt(least(1,
    pow(sin(radians(${latitudeB} - ${latitudeA}) / 2), 2)
    + cos(radians(${latitudeA})) * cos(radians(${latitudeB})) * pow(sin(radians(${longitudeB} - ${longitudeA}) / 2), 2)))))`;
}
