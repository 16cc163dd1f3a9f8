-- A bucket covers (time, end_time]. One that holds only stale markers is left out.
SELECT
    tenant, metric, labels, time, date_add('millisecond', ${millis}, time) AS end_time,
    samples AS count, total AS sum, total / samples AS avg, lowest AS min, highest AS max,
    date_add('millisecond', first_offset, time) AS first_time, first_value,
    date_add('millisecond', last_offset, time) AS last_time, last_value,
    IF(deltas = samples, total, last_value - first_value + reset_sum) AS increase,
    IF(deltas = samples, 0, resets) AS resets,
    deltas = samples AS delta, series_hi, series_lo${sketch}
FROM ${table}
JOIN (
    SELECT tenant, metric, series_hi, series_lo, any_value(labels) AS labels
    FROM series
    GROUP BY tenant, metric, series_hi, series_lo
) USING (tenant, metric, series_hi, series_lo)
WHERE samples > 0
