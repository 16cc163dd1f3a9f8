-- Calendar months in UTC, of the days that have ended. A counter can also reset between one day and the next.
SELECT
    tenant, metric, labels, time, date_add('month', 1, time) AS end_time,
    samples AS count, total AS sum, total / samples AS avg, lowest AS min, highest AS max,
    first_time, first_value, last_time, last_value,
    IF(deltas = samples, total, last_value - first_value + reset_sum) AS increase,
    IF(deltas = samples, 0, resets) AS resets,
    deltas = samples AS delta, series_hi, series_lo,
    transform_values(
        multimap_from_entries(bins), (value, counts) -> reduce(counts, BIGINT '0', (a, b) -> a + b, a -> a)) AS sketch
FROM (
    SELECT
        tenant, metric, series_hi, series_lo, month AS time,
        sum(samples) AS samples, sum(total) AS total, min(lowest) AS lowest, max(highest) AS highest,
        min(date_add('millisecond', first_offset, time)) AS first_time, min_by(first_value, time) AS first_value,
        max(date_add('millisecond', last_offset, time)) AS last_time, max_by(last_value, time) AS last_value,
        sum(resets + IF(begins_anew, 1, 0)) AS resets,
        sum(reset_sum + IF(begins_anew, previous_value, 0)) AS reset_sum,
        sum(deltas) AS deltas,
        flatten(array_agg(map_entries(sketch)) FILTER (WHERE sketch IS NOT NULL)) AS bins
    FROM (
        SELECT *, lag(last_value) OVER in_order AS previous_value,
            lag(samples) OVER in_order IS NOT NULL AND (
                first_value < lag(last_value) OVER in_order
                OR first_delta
                OR first_start <> lag(last_start) OVER in_order) AS begins_anew
        FROM (SELECT *, date_trunc('month', time) AS month FROM rollup_1d WHERE samples > 0)
        WINDOW in_order AS (PARTITION BY tenant, metric, series_hi, series_lo, month ORDER BY time)
    )
    GROUP BY tenant, metric, series_hi, series_lo, month
)
JOIN (
    SELECT tenant, metric, series_hi, series_lo, any_value(labels) AS labels
    FROM series
    GROUP BY tenant, metric, series_hi, series_lo
) USING (tenant, metric, series_hi, series_lo)
