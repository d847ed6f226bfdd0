-- The API's utilisationWindows, from raw rows. Parameters: feed, start, end, size_ms, slide_ms.
WITH details AS (
  -- A station's details hold until its next ones. Its first also hold for all time before.
  SELECT station_id, capacity,
         if(row_number() OVER versions = 1, NULL, observed_at) AS valid_from,
         lead(observed_at) OVER versions AS valid_to
  FROM stations WHERE feed = :feed
  WINDOW versions AS (PARTITION BY station_id ORDER BY observed_at)
),
samples AS (
  SELECT unix_millis(observed_at) - unix_millis(timestamp(:start)) AS elapsed_ms,
         100D * bikes_available / capacity AS utilisation
  FROM station_status status JOIN details
    ON status.station_id = details.station_id
   AND (valid_from IS NULL OR observed_at >= valid_from) AND (valid_to IS NULL OR observed_at < valid_to)
  WHERE feed = :feed
    AND date BETWEEN date(timestamp(:start)) AND date(timestamp(:end))
    AND observed_at >= timestamp(:start) AND observed_at < timestamp(:end)
    AND capacity > 0 AND bikes_available IS NOT NULL
    AND coalesce(is_installed, true) AND coalesce(is_renting, true)
),
spans AS (
  SELECT utilisation,
         greatest(0, elapsed_ms - :size_ms + :slide_ms) DIV :slide_ms AS first_window,
         elapsed_ms DIV :slide_ms AS last_window
  FROM samples
),
windowed AS (
  SELECT utilisation, unix_millis(timestamp(:start)) + number * :slide_ms AS start_ms
  FROM spans LATERAL VIEW explode(sequence(first_window, last_window)) AS number
  WHERE first_window <= last_window
)
SELECT timestamp_millis(start_ms) AS start,
       least(timestamp_millis(start_ms + :size_ms), timestamp(:end)) AS `end`,
       count(*) AS samples,
       avg(utilisation) AS mean,
       min(utilisation) AS min,
       max(utilisation) AS max,
       stddev_samp(utilisation) AS std_dev
FROM windowed GROUP BY start_ms ORDER BY start_ms
