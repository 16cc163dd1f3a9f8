package io.tarn.flink.rollup;

import io.tarn.config.Tier;
import io.tarn.flink.files.SampleRows;
import io.tarn.flink.files.SeriesKey;
import io.tarn.flink.files.SeriesMerge;
import io.tarn.flink.files.TableVersion;
import io.tarn.iceberg.samples.Samples;
import io.tarn.iceberg.state.Horizons;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.iceberg.Schema;

/**
 * The table that a tier is built from.
 *
 * @param tier empty for the raw samples
 */
record Source(TableVersion table, Optional<Tier> tier) {

    private static final int MAX_SAMPLES_AT_ONCE = 10_000;

    /** A row's time less this lies from its bucket's start to just before its end. A sample on an edge belongs to the bucket that ends there. */
    long shift() {
        return tier.isEmpty() ? 1 : 0;
    }

    /** Tells for which series retention has removed nothing of a region. */
    Predicate<SeriesKey> wholeIn(Region region) {
        Horizons horizons = Horizons.of(table.properties());
        return horizons.latest() <= region.fromMillis()
                ? series -> true
                : series -> horizons.completeAfter(
                                series.tenant().toString(),
                                Optional.of(Set.of(series.metric().toString())))
                        <= region.fromMillis();
    }

    SeriesMerge read(Region region) throws IOException {
        Schema schema = table.table().schema();
        return region.read(
                table,
                tier.isEmpty() ? new Schema(schema.columns().subList(0, SampleRows.DELTA + 1)) : schema,
                shift());
    }

    /** Takes one series' raw samples up to a time, and hands them over in parts, with repeats merged. */
    static void takeSamples(SeriesMerge rows, SeriesKey series, long untilMillis, Consumer<Samples> each) {
        while (rows.isAt(series, untilMillis)) {
            Samples.Builder part = new Samples.Builder();
            long millis;
            do {
                millis = rows.millis();
                SampleRows.addTo(part, millis, rows.row());
                rows.advance();
            } while (rows.isAt(series, part.size() < MAX_SAMPLES_AT_ONCE ? untilMillis : millis));
            each.accept(part.build());
        }
    }
}
