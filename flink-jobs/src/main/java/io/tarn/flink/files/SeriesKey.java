package io.tarn.flink.files;

import java.util.Objects;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.jspecify.annotations.Nullable;

/** The first four columns of the samples and the rollups, in the order of their files. */
public record SeriesKey(StringData tenant, StringData metric, long high, long low) implements Comparable<SeriesKey> {
    /** A copy that outlasts the row. */
    public static SeriesKey of(RowData row) {
        return new SeriesKey(
                StringData.fromBytes(row.getString(0).toBytes().clone()),
                StringData.fromBytes(row.getString(1).toBytes().clone()),
                row.getLong(2),
                row.getLong(3));
    }

    public void setIn(GenericRowData row) {
        row.setField(0, tenant);
        row.setField(1, metric);
        row.setField(2, high);
        row.setField(3, low);
    }

    /** The metric is part of the hash. */
    boolean isOf(RowData row) {
        return high == row.getLong(2) && low == row.getLong(3) && Objects.equals(tenant, row.getString(0));
    }

    @Override
    public int compareTo(SeriesKey other) {
        int order = tenant.compareTo(other.tenant);
        order = order != 0 ? order : metric.compareTo(other.metric);
        order = order != 0 ? order : Long.compare(high, other.high);
        return order != 0 ? order : Long.compare(low, other.low);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SeriesKey key
                && high == key.high
                && low == key.low
                && Objects.equals(tenant, key.tenant);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(high);
    }
}
