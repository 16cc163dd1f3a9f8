package io.tarn.flink.files;

import io.tarn.iceberg.samples.Samples;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.TimestampData;

/** A row of {@code samples}, after its {@link SeriesKey} and time. */
public final class SampleRows {
    public static final int VALUE = 5;
    private static final int START_TIME = 6;
    public static final int DELTA = 7;

    private SampleRows() {}

    public static void addTo(Samples.Builder samples, long millis, RowData row) {
        boolean stale = row.isNullAt(VALUE);
        samples.add(
                millis,
                stale ? 0 : row.getDouble(VALUE),
                stale,
                row.getBoolean(DELTA),
                RowLayout.millis(row, START_TIME));
    }

    public static void set(GenericRowData row, Samples samples, int index) {
        row.setField(SeriesMerge.TIME, TimestampData.fromEpochMillis(samples.time(index)));
        row.setField(VALUE, samples.isStale(index) ? null : samples.value(index));
        row.setField(START_TIME, RowLayout.startTime(samples.startTime(index)));
        row.setField(DELTA, samples.isDelta(index));
    }
}
