package io.tarn.importer.send;

import io.tarn.wire.Batch;
import io.tarn.wire.Exemplar;
import io.tarn.wire.FloatText;
import io.tarn.wire.LogRecord;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/** Shows what would be stored, in a line for each sample, exemplar and log record. */
public final class Listing implements Uploads {
    private final Consumer<String> lines;

    public Listing(Consumer<String> lines) {
        this.lines = lines;
    }

    @Override
    public void send(Batch batch) {
        for (Series series : batch.series()) {
            String name = series.name() + series.labels();
            for (Sample sample : series.samples()) {
                lines.accept(Instant.ofEpochMilli(sample.timeMillis()) + " " + name + " "
                        + (sample.stale() ? "stale" : FloatText.sample(sample.value())));
            }
            for (Exemplar exemplar : series.exemplars()) {
                lines.accept(Instant.ofEpochMilli(exemplar.timeMillis()) + " " + name + " # " + exemplar.labels() + " "
                        + FloatText.sample(exemplar.value()));
            }
        }
    }

    @Override
    public void push(List<LogRecord> logs) {
        for (LogRecord log : logs) {
            lines.accept(Instant.EPOCH.plusNanos(log.timeNanos()) + " " + log.stream() + " " + log.message() + " "
                    + log.attributes());
        }
    }
}
