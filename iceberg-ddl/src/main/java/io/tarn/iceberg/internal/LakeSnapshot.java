package io.tarn.iceberg.internal;

import static java.util.Objects.requireNonNull;

import io.tarn.iceberg.state.LakeState;
import java.util.Map;

/**
 * The samples, their rollups and their series, as one reading of the catalog found them.
 *
 * @param state describes exactly these snapshots of the tables
 * @param tables by name
 */
public record LakeSnapshot(LakeState state, Map<String, TableSnapshot> tables) {
    public TableSnapshot table(String name) {
        return requireNonNull(tables.get(name));
    }
}
