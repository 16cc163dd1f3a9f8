package io.tarn.gateway.sql;

import static java.util.Objects.requireNonNull;

import io.tarn.gateway.eval.RawSeries;
import io.tarn.iceberg.samples.Samples;
import io.tarn.wire.Labels;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins the rows of {@link Statements#samples} into whole series. */
final class SeriesAssembler {
    private final Consumer<RawSeries> each;
    private String labelsJson = "";
    private Labels labels = Labels.EMPTY;
    private Samples.Builder samples = new Samples.Builder();

    SeriesAssembler(Consumer<RawSeries> each) {
        this.each = each;
    }

    void add(ResultSet row) throws SQLException {
        if (!row.getString("labels").equals(labelsJson)) {
            finish();
            labelsJson = row.getString("labels");
            labels = Columns.labels(labelsJson);
        }
        long startTime = row.getLong("start_millis");
        boolean delta = row.getBoolean("delta");
        @Nullable Object[] times = Columns.array(row, "times");
        @Nullable Object[] values = Columns.array(row, "value");
        for (int i = 0; i < times.length; i++) {
            Double value = (Double) values[i];
            samples.add((Long) requireNonNull(times[i]), value == null ? 0 : value, value == null, delta, startTime);
        }
    }

    void finish() {
        if (samples.size() > 0) {
            each.accept(new RawSeries(labels, samples.build()));
            samples = new Samples.Builder();
        }
    }
}
