package io.tarn.flink.retention;

import io.tarn.config.RollupSettings;
import io.tarn.flink.files.StoredFile;
import io.tarn.flink.files.TableVersion;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.state.RollupState;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import java.util.List;

/** Tells whether the rollups that are built from a table have taken a file in. */
final class Seals {
    private final String uuid;
    private final List<RollupState> dependents;

    Seals(Lakehouse lakehouse, RollupSettings rollups, TableVersion table) {
        TableDefinition definition = table.definition();
        uuid = table.uuid();
        dependents = rollups.tiers().stream()
                .filter(tier -> definition.is(LakeTable.SAMPLES)
                        || rollups.sourceOf(tier).filter(definition::is).isPresent())
                .map(tier ->
                        RollupState.of(lakehouse.load(TableDefinitions.of(tier)).properties()))
                .toList();
    }

    boolean cover(StoredFile file, long endMillis) {
        return dependents.stream()
                .allMatch(state -> state.takenFrom(uuid) >= file.sequenceNumber() && state.sealedUntil() >= endMillis);
    }
}
