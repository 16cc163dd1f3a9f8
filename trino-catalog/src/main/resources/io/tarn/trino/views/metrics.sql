-- A sample sent in two batches is stored twice. The greater value wins, and any value beats a stale marker (NULL).
SELECT tenant, metric, labels, time, value
FROM (
    SELECT tenant, metric, series_hi, series_lo, time, max(value) AS value
    FROM samples
    WHERE value IS NOT NULL
    GROUP BY tenant, metric, series_hi, series_lo, time
)
JOIN (
    SELECT tenant, metric, series_hi, series_lo, any_value(labels) AS labels
    FROM series
    GROUP BY tenant, metric, series_hi, series_lo
) USING (tenant, metric, series_hi, series_lo)
