-- Every link ranking of the API, from raw rows. Parameters: feed, start, end, top.
WITH on_links AS (
  SELECT * FROM link_observations
  WHERE feed = :feed AND link_id IS NOT NULL
    AND date BETWEEN date(timestamp(:start)) AND date(timestamp(:end))
    AND observed_at >= timestamp(:start) AND observed_at < timestamp(:end)
),
instants AS (
  SELECT link_id,
         sum(platoon_size) AS vehicles,
         sum(speed * platoon_size) AS speed_sum,
         sum(if(speed IS NULL, NULL, platoon_size)) AS speed_weight,
         min(position_meters) AS least_position,
         max(position_meters) AS greatest_position
  FROM on_links GROUP BY link_id, observed_at
),
measures AS (
  SELECT link_id, 'fewest_distinct' AS ranking, double(sum(platoon_size)) AS value
  FROM (SELECT link_id, max(platoon_size) AS platoon_size FROM on_links GROUP BY link_id, vehicle_id)
  GROUP BY link_id
  UNION ALL
  SELECT link_id, stack(4,
    'fewest_at_an_instant', fewest, 'fastest_mean', mean_speed, 'fastest_at_an_instant', highest_speed, 'longest_span', span)
  FROM (
    SELECT link_id,
           double(min(vehicles)) AS fewest,
           sum(speed_sum) / sum(speed_weight) AS mean_speed,
           max(speed_sum / speed_weight) AS highest_speed,
           max(greatest_position) - min(least_position) AS span
    FROM instants GROUP BY link_id
  )
),
ranked AS (
  SELECT ranking, link_id, value,
         dense_rank() OVER (PARTITION BY ranking ORDER BY round(value, 6) * if(ranking LIKE 'fewest%', 1, -1)) AS rank
  FROM measures WHERE value IS NOT NULL
)
SELECT ranking, rank, link_id, value FROM ranked WHERE rank <= :top ORDER BY ranking, rank, link_id
