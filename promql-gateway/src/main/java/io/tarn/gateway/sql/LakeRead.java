package io.tarn.gateway.sql;

import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.plan.Stretch;
import io.tarn.iceberg.tables.LakeTable;
import java.util.List;
import java.util.stream.Stream;

/**
 * A statement that reads samples or buckets.
 *
 * @param how what it does, for people
 * @param stretches the tables that it reads
 */
record LakeRead(String how, List<Stretch> stretches, Sql statement) {
    Backend.Explanation explain() {
        return new Backend.Explanation(
                Stream.concat(Stream.of(how), stretches.stream().map(stretch -> "  " + stretch))
                        .toList(),
                Stream.concat(
                                Stream.of(LakeTable.SERIES.tableName()),
                                stretches.stream().map(Stretch::tableName))
                        .toList(),
                List.of(statement.toString()));
    }
}
