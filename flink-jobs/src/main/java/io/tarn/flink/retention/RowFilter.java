package io.tarn.flink.retention;

import io.tarn.flink.files.RowLayout;
import io.tarn.iceberg.state.Cutoffs;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.binary.BinaryStringData;
import org.jspecify.annotations.Nullable;

/** Tells by which rule each row of a table goes. For one thread. */
final class RowFilter {
    private final Cutoffs cutoffs;
    private final int tenant;
    private final int metric;
    private @Nullable StringData knownTenant;
    private @Nullable StringData knownMetric;
    private int knownRule;

    RowFilter(Cutoffs cutoffs, RowLayout layout) {
        this.cutoffs = cutoffs;
        this.tenant = layout.position("tenant");
        this.metric = layout.position("metric");
    }

    /** The index of the entry that covers the row. */
    int ruleOf(RowData row) {
        StringData rowTenant = text(row, tenant);
        StringData rowMetric = text(row, metric);
        if (!rowTenant.equals(knownTenant) || !rowMetric.equals(knownMetric)) {
            knownTenant = StringData.fromBytes(rowTenant.toBytes().clone());
            knownMetric = StringData.fromBytes(rowMetric.toBytes().clone());
            knownRule = cutoffs.indexOf(rowTenant.toString(), rowMetric.toString());
        }
        return knownRule;
    }

    private static StringData text(RowData row, int position) {
        return position < 0 ? BinaryStringData.EMPTY_UTF8 : row.getString(position);
    }
}
