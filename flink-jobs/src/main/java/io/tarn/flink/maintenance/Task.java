package io.tarn.flink.maintenance;

import java.util.Locale;

/** The tasks, in the order in which they run. */
enum Task {
    COMPACT,
    REWRITE_MANIFESTS,
    EXPIRE_SNAPSHOTS,
    REMOVE_ORPHANS;

    /** The name in the table of runs. */
    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
