package io.tarn.gateway.plan;

import io.tarn.config.Tier;
import io.tarn.iceberg.tables.LakeTable;
import java.util.Optional;

/**
 * A span of a scan that one table answers for. The stretches of a scan give each sample once, alone or in a bucket.
 *
 * @param tier empty for raw samples; a bucket belongs to the span that holds its end
 * @param share present where two tables divide the span between them
 * @param patched whether the buckets are dirty and their raw samples expired, so that late ones are read beside them
 */
public record Stretch(Optional<Tier> tier, Span span, Optional<Share> share, boolean patched) {
    /** Only the times in those buckets of a tier that a window's edge cuts through, or only those in the others. */
    public record Share(Tier of, boolean cut) {}

    public String tableName() {
        return tier.map(Tier::tableName).orElse(LakeTable.SAMPLES.tableName());
    }

    @Override
    public String toString() {
        return tableName() + " for " + span
                + share.map(found -> found.cut
                                ? " where an edge cuts a " + found.of.label() + " bucket"
                                : " where no edge cuts a bucket")
                        .orElse("")
                + (patched ? " with late samples" : "");
    }
}
