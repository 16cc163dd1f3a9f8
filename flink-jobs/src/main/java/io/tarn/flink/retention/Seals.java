package io.tarn.flink.retention;

import io.tarn.config.RollupSettings;
import io.tarn.flink.files.StoredFile;
import io.tarn.flink.files.TableVersion;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.state.RollupState;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinitions;
import java.util.List;

/** Tells whether the rollups that are built from a table have taken a file in. */
final class Seals {
    private final String uuid;
    private final List<RollupState> dependents;

    Seals(Lakehouse lakehouse, RollupSettings rollups, TableVersion table) {
        String name = table.definition().name();
        uuid = table.uuid();
        dependents = rollups.tiers().stream()
                .filter(tier -> name.equals(LakeTable.SAMPLES.tableName())
                        || rollups.sourceOf(tier)
                                .filter(source -> source.tableName().equals(name))
                                .isPresent())
                .map(tier ->
                        RollupState.of(lakehouse.load(TableDefinitions.of(tier)).properties()))
                .toList();
    }

    boolean cover(StoredFile file, long endMillis) {
        return dependents.stream()
                .allMatch(state -> state.takenFrom(uuid) >= file.sequenceNumber() && state.sealedUntil() >= endMillis);
    }
}
