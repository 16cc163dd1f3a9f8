package io.tarn.flink.rollup;

import io.tarn.config.Tier;
import io.tarn.flink.files.RowLayout;
import io.tarn.flink.files.SeriesKey;
import io.tarn.flink.files.SeriesMerge;
import io.tarn.iceberg.samples.Sketch;
import io.tarn.iceberg.samples.Summary;
import org.apache.flink.table.data.ArrayData;
import org.apache.flink.table.data.GenericMapData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.MapData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.TimestampData;

/** One series in one bucket, and how that is written as a row of a rollup table. The sketch is empty unless it is of a gauge. */
record Bucket(Summary summary, Sketch sketch) {
    private static final int SAMPLES = 5;
    private static final int ENDS_STALE = 6;
    private static final int TOTAL = 7;
    private static final int LOWEST = 8;
    private static final int HIGHEST = 9;
    private static final int FIRST_OFFSET = 10;
    private static final int FIRST_VALUE = 11;
    private static final int FIRST_START = 12;
    private static final int FIRST_DELTA = 13;
    private static final int LAST_OFFSET = 14;
    private static final int LAST_VALUE = 15;
    private static final int LAST_START = 16;
    private static final int PRIOR_OFFSET = 17;
    private static final int RESETS = 18;
    private static final int RESET_SUM = 19;
    private static final int DELTAS = 20;
    private static final int SKETCH = 21;

    static Bucket read(RowData row, Tier tier) {
        Sketch sketch = new Sketch();
        if (tier.hasSketches() && !row.isNullAt(SKETCH)) {
            MapData counts = row.getMap(SKETCH);
            ArrayData values = counts.keyArray();
            ArrayData numbers = counts.valueArray();
            for (int i = 0; i < counts.size(); i++) {
                sketch.add(values.getDouble(i), numbers.getLong(i));
            }
        }
        if (row.getLong(SAMPLES) == 0) {
            return new Bucket(Summary.ONLY_STALE, sketch);
        }
        long start = RowLayout.millis(row, SeriesMerge.TIME);
        return new Bucket(
                new Summary(
                        row.getLong(SAMPLES),
                        row.getDouble(TOTAL),
                        row.getDouble(LOWEST),
                        row.getDouble(HIGHEST),
                        new Summary.Edge(
                                start + row.getInt(FIRST_OFFSET),
                                row.getDouble(FIRST_VALUE),
                                RowLayout.millis(row, FIRST_START),
                                row.getBoolean(FIRST_DELTA)),
                        new Summary.Edge(
                                start + row.getInt(LAST_OFFSET),
                                row.getDouble(LAST_VALUE),
                                RowLayout.millis(row, LAST_START),
                                false),
                        row.isNullAt(PRIOR_OFFSET) ? Summary.NO_TIME : start + row.getInt(PRIOR_OFFSET),
                        row.getDouble(RESET_SUM),
                        row.getLong(RESETS),
                        row.getLong(DELTAS),
                        row.getBoolean(ENDS_STALE)),
                sketch);
    }

    RowData toRow(SeriesKey series, long start, Tier tier) {
        GenericRowData row = new GenericRowData(tier.hasSketches() ? SKETCH + 1 : SKETCH);
        series.setIn(row);
        row.setField(SeriesMerge.TIME, TimestampData.fromEpochMillis(start));
        row.setField(SAMPLES, summary.count());
        row.setField(ENDS_STALE, summary.endsStale());
        if (summary.count() > 0) {
            row.setField(TOTAL, summary.sum());
            row.setField(LOWEST, summary.min());
            row.setField(HIGHEST, summary.max());
            row.setField(FIRST_OFFSET, Math.toIntExact(summary.first().time() - start));
            row.setField(FIRST_VALUE, summary.first().value());
            row.setField(FIRST_START, RowLayout.startTime(summary.first().startTime()));
            row.setField(FIRST_DELTA, summary.first().delta());
            row.setField(LAST_OFFSET, Math.toIntExact(summary.last().time() - start));
            row.setField(LAST_VALUE, summary.last().value());
            row.setField(LAST_START, RowLayout.startTime(summary.last().startTime()));
            row.setField(PRIOR_OFFSET, summary.count() == 1 ? null : Math.toIntExact(summary.priorTime() - start));
            row.setField(RESETS, summary.resets());
            row.setField(RESET_SUM, summary.resetSum());
            row.setField(DELTAS, summary.deltaCount());
        }
        if (tier.hasSketches() && sketch.total() > 0) {
            row.setField(SKETCH, new GenericMapData(sketch.counts()));
        }
        return row;
    }
}
