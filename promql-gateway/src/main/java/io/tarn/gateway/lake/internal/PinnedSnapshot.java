package io.tarn.gateway.lake.internal;

import io.tarn.iceberg.internal.LakeSnapshot;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The snapshot that one query reads. It moves on only when it must: when the live tail has learned of a commit, and may
 * have dropped that commit's samples, or when one of its files is gone. Any thread may use it.
 */
public final class PinnedSnapshot {
    private final Supplier<LakeSnapshot> catalog;
    private final Supplier<?> commits;
    private @Nullable LakeSnapshot first;
    private @Nullable LakeSnapshot pinned;
    private @Nullable Object pinnedAt;

    /**
     * Reads nothing yet.
     *
     * @param catalog gives a snapshot with every commit from before the call
     * @param commits gives another value whenever the tail takes more records for committed
     */
    public PinnedSnapshot(Supplier<LakeSnapshot> catalog, Supplier<?> commits) {
        this.catalog = catalog;
        this.commits = commits;
    }

    /** It has every record that the tail took for committed before the call. */
    public synchronized LakeSnapshot get() {
        Object seen = commits.get();
        if (pinned == null || !seen.equals(pinnedAt)) {
            pinned = catalog.get();
            pinnedAt = seen;
        }
        first = first == null ? pinned : first;
        return pinned;
    }

    /** The one by which the query's windows were laid out. */
    public synchronized LakeSnapshot first() {
        return first == null ? get() : first;
    }

    /** Makes the next {@link #get} ask the catalog. */
    public synchronized void unpin() {
        pinned = null;
    }

    /** Asks the catalog, and pins nothing. */
    public LakeSnapshot newest() {
        return catalog.get();
    }
}
