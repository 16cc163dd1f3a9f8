package io.tarn.flink.rollup;

import io.tarn.config.Tier;
import io.tarn.flink.files.SeriesKey;
import io.tarn.flink.files.SeriesMerge;
import io.tarn.flink.files.TableVersion;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.MetadataColumns;
import org.apache.iceberg.Schema;
import org.apache.iceberg.types.TypeUtil;
import org.jspecify.annotations.Nullable;

/** Builds a region's buckets, and hands the sink those that differ from what is stored. */
final class RegionBuilder {
    private final Tier tier;
    private final TableVersion target;
    private final Source source;
    private final Source samples;
    private final Predicate<SeriesKey> isGauge;

    RegionBuilder(Tier tier, TableVersion target, Source source, Source samples, Predicate<SeriesKey> isGauge) {
        this.tier = tier;
        this.target = target;
        this.source = source;
        this.samples = samples;
        this.isGauge = isGauge;
    }

    /** Only for the series that pass. */
    void build(Region region, Predicate<SeriesKey> wanted, RollupSink sink) throws IOException {
        Predicate<SeriesKey> isWhole = source.wholeIn(region);
        // Finer tiers have no sketches, which would be as large as the samples.
        boolean needsSamples = tier.hasSketches()
                && source.tier().filter(finer -> !finer.hasSketches()).isPresent();
        Schema storedColumns = TypeUtil.join(target.table().schema(), new Schema(MetadataColumns.ROW_POSITION));
        try (SeriesMerge rows = source.read(region);
                SeriesMerge stored = region.read(target, storedColumns, 0);
                SeriesMerge raw = needsSamples ? samples.read(region) : null) {
            while (rows.hasRow()) {
                if (region.has(rows.series()) && wanted.test(rows.series())) {
                    buildSeries(rows, stored, raw, isWhole.test(rows.series()), sink);
                } else {
                    rows.skipSeries();
                }
            }
        }
        sink.endRegion();
    }

    private void buildSeries(
            SeriesMerge rows, SeriesMerge stored, @Nullable SeriesMerge raw, boolean whole, RollupSink sink) {
        SeriesKey series = rows.series();
        boolean gauge = tier.hasSketches() && isGauge.test(series);
        while (rows.isAt(series, Long.MAX_VALUE)) {
            long start = tier.floor(rows.millis() - source.shift());
            stored.skipTo(series, start);
            Optional<Bucket> old =
                    stored.isAt(series, start) ? Optional.of(Bucket.read(stored.row(), tier)) : Optional.empty();
            BucketDraft draft = new BucketDraft(old);
            boolean sketched = gauge || (old.isPresent() && old.get().sketch().total() > 0);
            fill(draft, rows, start, sketched);
            if (sketched && raw != null) {
                raw.skipTo(series, start + 1);
                Source.takeSamples(raw, series, start + tier.millis(), draft::addToSketch);
            }
            RowData row = draft.build(whole).toRow(series, start, tier);
            if (old.isEmpty()) {
                sink.write(row);
            } else if (!row.equals(old.get().toRow(series, start, tier))) {
                sink.supersede(
                        stored.file(),
                        stored.row().getLong(target.table().schema().columns().size()));
                sink.write(row);
            }
        }
    }

    private void fill(BucketDraft draft, SeriesMerge rows, long start, boolean sketched) {
        SeriesKey series = rows.series();
        if (source.tier().isEmpty()) {
            Source.takeSamples(rows, series, start + tier.millis(), part -> {
                draft.add(part);
                if (sketched) {
                    draft.addToSketch(part);
                }
            });
            return;
        }
        for (; rows.isAt(series, start + tier.millis() - 1); rows.advance()) {
            draft.add(Bucket.read(rows.row(), source.tier().get()), rows.millis());
        }
    }
}
