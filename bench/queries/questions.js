// Each question in GraphQL, and in SQL on the raw rows that both Spark and DuckDB accept.
import { DAY, iso, START } from "../support/road-lake.js";

const HOUR = 3_600_000;
const MEAN_SPEED = "sum(speed * platoon_size) / sum(CASE WHEN speed IS NOT NULL THEN platoon_size END)";

function rowsIn({ from, to }) {
  const [first, last] = [iso(from), iso(to)].map((text) => text.slice(0, 19).replace("T", " "));
  return `(
    SELECT * FROM link_observations
    WHERE feed = 'f' AND date BETWEEN DATE '${first.slice(0, 10)}' AND DATE '${last.slice(0, 10)}'
      AND observed_at >= TIMESTAMP '${first}' AND observed_at < TIMESTAMP '${last}' AND link_id IS NOT NULL)`;
}

const rangeOf = ({ from, to }) => `feed: "f", range: {from: "${iso(from)}", to: "${iso(to)}"}`;

function ranking(name, field, by, range, order, values) {
  return {
    name,
    graphql: `{ rows: ${field}(${rangeOf(range)}, top: 3 ${by ? `, by: ${by}` : ""}) { rank linkId value } }`,
    sql: () => `
      SELECT * FROM (
        SELECT dense_rank() OVER (ORDER BY round(value, 6) ${order}) AS rank, link_id, CAST(value AS DOUBLE) AS value FROM (${values(rowsIn(range))})
      ) WHERE rank <= 3 ORDER BY rank, link_id`,
  };
}

function windows(name, range, sizeMs, linkId) {
  return {
    name,
    graphql: `{ rows: linkWindows(${rangeOf(range)}, size: "${sizeMs}ms" ${linkId ? `, linkId: "${linkId}"` : ""}) { linkId vehicles meanSpeed } }`,
    sql: (epochMs) => `
      SELECT link_id, CAST(sum(platoon_size) AS DOUBLE) AS vehicles, sum(speed_sum) / sum(speed_weight) AS mean_speed FROM (
        SELECT floor((${epochMs}(observed_at) - ${range.from}) / ${sizeMs}) AS number, link_id, vehicle_id, max(platoon_size) AS platoon_size,
               sum(speed * platoon_size) AS speed_sum, sum(CASE WHEN speed IS NOT NULL THEN platoon_size END) AS speed_weight
        FROM ${rowsIn(range)} ${linkId ? `WHERE link_id = '${linkId}'` : ""} GROUP BY 1, 2, 3
      ) GROUP BY number, link_id ORDER BY number, link_id`,
  };
}

function rankings(range) {
  const perLink = (value) => (rows) => `SELECT link_id, ${value} AS value FROM ${rows} GROUP BY link_id`;
  const twice = (outer, inner, by) => (rows) =>
    perLink(`${outer}(part)`)(`(SELECT link_id, ${inner} AS part FROM ${rows} GROUP BY link_id, ${by})`);
  return [
    ranking(
      "fewest distinct vehicles",
      "fewestVehicleLinks",
      "DISTINCT",
      range,
      "ASC",
      twice("sum", "max(platoon_size)", "vehicle_id"),
    ),
    ranking(
      "fewest at an instant",
      "fewestVehicleLinks",
      "LOWEST_INSTANT",
      range,
      "ASC",
      twice("min", "sum(platoon_size)", "observed_at"),
    ),
    ranking("fastest on average", "fastestLinks", "MEAN", range, "DESC", perLink(MEAN_SPEED)),
    ranking(
      "fastest at an instant",
      "fastestLinks",
      "HIGHEST_INSTANT",
      range,
      "DESC",
      twice("max", MEAN_SPEED, "observed_at"),
    ),
    ranking(
      "longest spans",
      "longestLinkSpans",
      undefined,
      range,
      "DESC",
      perLink("max(position_meters) - min(position_meters)"),
    ),
  ];
}

export function wholeRangeQuestions(days) {
  const range = { from: START, to: START + days * DAY };
  return [
    ...rankings(range),
    windows("daily windows of every link", range, DAY),
    windows("hourly windows of one link", range, HOUR, "I7"),
  ];
}

/** The hour starts at 12:20, so that no stored hourly rollup lines up with it. */
export function oneHourQuestions(day) {
  const from = START + day * DAY + 12 * HOUR + 20 * 60_000;
  const range = { from, to: from + HOUR };
  return [...rankings(range), windows("5-minute windows of one link", range, 300_000, "I7")];
}
