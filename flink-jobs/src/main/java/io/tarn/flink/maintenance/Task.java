package io.tarn.flink.maintenance;

import java.util.Locale;

/** The tasks, in the order in which they run. Files merge only after the rollups have read them, so that what is new stays apart. */
enum Task {
    COMPACT,
    ROLL_UP,
    APPLY_RETENTION,
    MERGE,
    REWRITE_MANIFESTS,
    EXPIRE_SNAPSHOTS,
    REMOVE_ORPHANS;

    /** The name in the table of runs. */
    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
