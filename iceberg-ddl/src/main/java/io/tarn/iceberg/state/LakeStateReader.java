package io.tarn.iceberg.state;

import io.tarn.config.Tier;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.internal.LakeSnapshot;
import io.tarn.iceberg.internal.TableSnapshot;
import io.tarn.iceberg.tables.FileTimes;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Position;
import io.tarn.iceberg.tables.RunsTable;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.ManifestFiles;
import org.apache.iceberg.ManifestReader;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;

/** Reads the {@link LakeState} from the catalog and the tables' metadata. While nothing commits, that takes only the catalog. For one thread. */
public final class LakeStateReader implements AutoCloseable {
    private final Lakehouse lakehouse;
    private final List<TableDefinition> definitions = TableDefinitions.all();
    private final TableDefinition samplesDefinition = TableDefinitions.of(LakeTable.SAMPLES);
    private final Map<String, Table> tables = new HashMap<>();

    /** The files of the manifests that were read last, from {@link #readAfter} on. A manifest never changes. */
    private Map<String, List<LakeState.UnrolledFile>> byManifest = Map.of();

    private long readAfter;

    public LakeStateReader(CatalogAccess access) {
        lakehouse = new Lakehouse(access);
    }

    public LakeState read() throws IOException {
        return readSnapshot().state();
    }

    /**
     * For the gateway. The tiers come first: a commit between two of the reads then makes more look dirty, never less.
     * The series come last, so that they include those of the samples wherever both are committed.
     */
    public LakeSnapshot readSnapshot() throws IOException {
        Map<String, TableSnapshot> snapshots = new HashMap<>();
        Map<Tier, LakeState.Rolled> tiers = new EnumMap<>(Tier.class);
        List<RollupState> states = new ArrayList<>();
        for (Tier tier : Tier.values()) {
            Table table = current(definitionOf(tier.tableName()));
            snapshots.put(tier.tableName(), new TableSnapshot(table, definitionOf(tier.tableName())));
            Map<String, String> properties = table.properties();
            RollupState state = RollupState.of(properties);
            if (state.active()) {
                tiers.put(tier, new LakeState.Rolled(state.sealedUntil(), Horizons.of(properties)));
                states.add(state);
            }
        }
        Table samples = current(samplesDefinition);
        snapshots.put(samplesDefinition.name(), new TableSnapshot(samples, samplesDefinition));
        snapshots.put(LakeTable.SERIES.tableName(), readSnapshot(LakeTable.SERIES));
        long taken = states.stream()
                .mapToLong(state -> state.takenFrom(samples.uuid().toString()))
                .min()
                .orElse(Long.MAX_VALUE);
        return new LakeSnapshot(
                new LakeState(Horizons.of(samples.properties()), tiers, filesAfter(samples, taken)), snapshots);
    }

    /** For the gateway. */
    public TableSnapshot readSnapshot(LakeTable table) {
        TableDefinition definition = definitionOf(table.tableName());
        return new TableSnapshot(current(definition), definition);
    }

    private TableDefinition definitionOf(String name) {
        return definitions.stream()
                .filter(table -> table.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** How far the table of maintenance runs has got. */
    public Position runsVersion() {
        Table runs = current(definitionOf(RunsTable.NAME));
        return new Position(
                runs.uuid().toString(),
                runs.currentSnapshot() == null ? 0 : runs.currentSnapshot().sequenceNumber());
    }

    public List<TableFigures> figures() {
        return definitions.stream()
                .map(table -> TableFigures.of(table.name(), current(table)))
                .toList();
    }

    private Table current(TableDefinition definition) {
        // Forgotten if it fails, so that a table that was created again is found next time.
        Table table = tables.remove(definition.name());
        if (table == null) {
            table = lakehouse.load(definition);
        } else {
            table.refresh();
        }
        tables.put(definition.name(), table);
        return table;
    }

    private List<LakeState.UnrolledFile> filesAfter(Table samples, long sequenceNumber) throws IOException {
        Snapshot snapshot = samples.currentSnapshot();
        if (snapshot == null || snapshot.sequenceNumber() <= sequenceNumber) {
            return List.of();
        }
        Map<String, List<LakeState.UnrolledFile>> found = new HashMap<>();
        for (ManifestFile manifest : snapshot.dataManifests(samples.io())) {
            if (manifest.sequenceNumber() > sequenceNumber) {
                List<LakeState.UnrolledFile> known =
                        sequenceNumber >= readAfter ? byManifest.get(manifest.path()) : null;
                found.put(manifest.path(), known != null ? known : read(samples, manifest, sequenceNumber));
            }
        }
        byManifest = found;
        readAfter = sequenceNumber;
        return found.values().stream()
                .flatMap(List::stream)
                .filter(file -> file.sequenceNumber() > sequenceNumber)
                .toList();
    }

    private List<LakeState.UnrolledFile> read(Table samples, ManifestFile manifest, long afterSequenceNumber)
            throws IOException {
        List<LakeState.UnrolledFile> files = new ArrayList<>();
        try (ManifestReader<DataFile> entries = ManifestFiles.read(manifest, samples.io(), samples.specs())) {
            for (DataFile file : entries) {
                if (file.dataSequenceNumber() > afterSequenceNumber) {
                    FileTimes times = FileTimes.of(file, samples.schema(), samplesDefinition);
                    files.add(new LakeState.UnrolledFile(
                            file.location(), file.dataSequenceNumber(), times.firstMillis(), times.lastMillis()));
                }
            }
        }
        return files;
    }

    @Override
    public void close() {
        lakehouse.close();
    }
}
