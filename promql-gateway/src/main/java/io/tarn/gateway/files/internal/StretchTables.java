package io.tarn.gateway.files.internal;

import io.tarn.config.Tier;
import io.tarn.gateway.files.internal.scan.Field;
import io.tarn.gateway.files.internal.scan.SeriesRows;
import io.tarn.gateway.files.internal.scan.TableRead;
import io.tarn.gateway.plan.Span;
import io.tarn.gateway.plan.Stretch;
import io.tarn.iceberg.samples.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The tables that some stretches read: first the samples, and then each tier. */
final class StretchTables {
    private final List<Stretch> stretches;
    private final List<Tier> tiers;
    private final Set<Field> fields;

    /** The fields are those wanted of the buckets. */
    StretchTables(List<Stretch> stretches, Set<Field> fields) {
        this.stretches = stretches;
        this.fields = fields;
        this.tiers = stretches.stream()
                .flatMap(stretch -> stretch.tier().stream())
                .distinct()
                .toList();
    }

    List<Stretch> stretches() {
        return stretches;
    }

    boolean usesRollups() {
        return !tiers.isEmpty();
    }

    List<TableRead> reads() {
        List<TableRead> reads = new ArrayList<>(List.of(TableRead.samples(stretches.stream()
                .filter(stretch -> stretch.tier().isEmpty() || stretch.patched())
                .map(Stretch::span)
                .toList())));
        for (Tier tier : tiers) {
            List<Span> spans = stretches.stream()
                    .filter(stretch -> stretch.tier().equals(Optional.of(tier)))
                    .map(Stretch::span)
                    .toList();
            reads.add(TableRead.buckets(tier, spans, fields));
        }
        return reads;
    }

    /** They may reach beyond the stretches. */
    Samples samples(SeriesRows rows) {
        return rows.tables().get(0).samples();
    }

    /** In the order of {@link #placeOf}. */
    List<Buckets> buckets(SeriesRows rows) {
        List<Buckets> buckets = new ArrayList<>();
        for (int i = 0; i < tiers.size(); i++) {
            buckets.add(new Buckets(tiers.get(i), rows.tables().get(i + 1), fields));
        }
        return buckets;
    }

    /** Among {@link #buckets}; -1 for a stretch of raw samples. */
    int placeOf(Stretch stretch) {
        return stretch.tier().map(tiers::indexOf).orElse(-1);
    }
}
