package io.tarn.flink.files;

import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;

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

    /** The metric is part of the hash. */
    public boolean isOf(RowData row) {
        return high == row.getLong(2) && low == row.getLong(3) && tenant.equals(row.getString(0));
    }

    @Override
    public int compareTo(SeriesKey other) {
        int order = tenant.compareTo(other.tenant);
        order = order != 0 ? order : metric.compareTo(other.metric);
        order = order != 0 ? order : Long.compare(high, other.high);
        return order != 0 ? order : Long.compare(low, other.low);
    }
}
