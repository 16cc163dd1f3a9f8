package io.tarn.flink.rollup;

import io.tarn.flink.files.SeriesKey;
import io.tarn.flink.files.SeriesMerge;
import io.tarn.flink.files.StoredFile;
import io.tarn.flink.files.TableVersion;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.iceberg.Schema;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;

/**
 * The buckets of one day that a run builds: those that start from one time and before another.
 *
 * @param series empty for all
 */
record Region(long fromMillis, long untilMillis, Optional<Set<SeriesKey>> series) {
    boolean has(SeriesKey key) {
        return series.isEmpty() || series.get().contains(key);
    }

    /**
     * The region's rows in a table.
     *
     * @param shift see {@link Source#shift}
     */
    SeriesMerge read(TableVersion table, Schema columns, long shift) throws IOException {
        long first = fromMillis + shift;
        long last = untilMillis + shift - 1;
        Expression rows = Expressions.and(
                Expressions.greaterThanOrEqual("time", first * 1000),
                Expressions.lessThanOrEqual("time", last * 1000),
                series.map(keys -> anyOf(List.copyOf(keys))).orElse(Expressions.alwaysTrue()));
        return new SeriesMerge(
                table, table.files(rows).stream().filter(StoredFile::sorted).toList(), columns, first, last);
    }

    /** A balanced tree, since expressions are evaluated by recursion. */
    private static Expression anyOf(List<SeriesKey> keys) {
        if (keys.size() == 1) {
            return Expressions.and(
                    Expressions.equal("metric", keys.get(0).metric().toString()),
                    Expressions.equal("series_hi", keys.get(0).high()));
        }
        return Expressions.or(
                anyOf(keys.subList(0, keys.size() / 2)), anyOf(keys.subList(keys.size() / 2, keys.size())));
    }
}
