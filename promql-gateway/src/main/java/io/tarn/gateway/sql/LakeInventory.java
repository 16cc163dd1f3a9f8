package io.tarn.gateway.sql;

import io.tarn.config.Tier;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.status.Status;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.state.LakeState;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Reads the tables' figures from their metadata, with no help from Trino. */
public final class LakeInventory implements AutoCloseable {
    /** Its own, so that no query waits behind the status. */
    private final LakeCatalog catalog;

    private final List<Tier> tiers;

    public LakeInventory(CatalogAccess access, List<Tier> tiers) {
        this.catalog = new LakeCatalog(access, 1);
        this.tiers = tiers;
    }

    public Status.Lake read(QueryContext context) {
        LakeState state = catalog.snapshot(context).state();
        List<Status.Rollup> rollups = tiers.stream()
                .map(tier -> new Status.Rollup(
                        tier,
                        Optional.ofNullable(state.tiers().get(tier))
                                .map(rolled -> Instant.ofEpochMilli(rolled.sealedUntil()))))
                .toList();
        return new Status.Lake(
                catalog.figures(context), rollups, state.unrolled().size());
    }

    @Override
    public void close() {
        catalog.close();
    }
}
