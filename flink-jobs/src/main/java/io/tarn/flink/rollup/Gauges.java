package io.tarn.flink.rollup;

import io.tarn.flink.files.SeriesKey;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.rows.Family;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Partitioning;
import io.tarn.wire.MetricKind;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.data.IcebergGenerics;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;

/** Tells which metrics get a sketch: those lately declared to be gauges, and otherwise those that are not named like counters. */
final class Gauges {
    private static final Duration LATELY = Duration.ofDays(7);
    private static final int MAX_EXCEPTIONS = 100_000;

    /** By tenant and metric, where the declaration says otherwise than the name. */
    private final Map<List<String>, Boolean> exceptions = new HashMap<>();

    Gauges(Lakehouse lakehouse, Instant now) throws IOException {
        try (CloseableIterable<Record> rows = IcebergGenerics.read(lakehouse.load(LakeTable.METADATA))
                .where(Expressions.and(
                        Expressions.greaterThanOrEqual(
                                "day", Partitioning.DAY.of(now.minus(LATELY).toEpochMilli())),
                        Expressions.in("kind", MetricKind.GAUGE.label(), MetricKind.COUNTER.label())))
                .select("tenant", "metric", "day", "kind")
                .build()) {
            for (Record row : rows) {
                String metric = (String) row.getField("metric");
                boolean gauge = row.getField("kind").equals(MetricKind.GAUGE.label());
                if (gauge == Family.isNamedLikeCounter(metric) && exceptions.size() < MAX_EXCEPTIONS) {
                    exceptions.put(List.of((String) row.getField("tenant"), metric), gauge);
                }
            }
        }
    }

    boolean has(SeriesKey series) {
        String metric = series.metric().toString();
        return exceptions.getOrDefault(List.of(series.tenant().toString(), metric), !Family.isNamedLikeCounter(metric));
    }
}
