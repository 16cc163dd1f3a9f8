package io.tarn.flink;

import io.tarn.config.RollupSettings;
import io.tarn.config.TarnConfig;
import io.tarn.config.Tier;
import io.tarn.flink.compact.Compactor;
import io.tarn.flink.compact.FileGroups;
import io.tarn.flink.files.TableVersion;
import io.tarn.flink.rollup.TierUpdate;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.state.LakeState;
import io.tarn.iceberg.state.LakeStateReader;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.GenericFileWriterFactory;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.IcebergGenerics;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.DataWriter;
import org.apache.iceberg.io.OutputFileFactory;

/** Tarn's tables in a folder, written as the ingest job's sinks write them. */
public final class LocalLake implements AutoCloseable {
    public final CatalogAccess access;
    public final Lakehouse lakehouse;
    public final Path settings;
    private long checkpoint;

    public LocalLake(Path folder) throws IOException {
        settings = Files.writeString(
                folder.resolve("tarn.toml"),
                "catalog.uri = 'jdbc:sqlite:%s/catalog.db'\ncatalog.warehouse = 'file://%s'\n"
                        .formatted(folder, folder));
        access = new CatalogAccess(TarnConfig.load(List.of(settings)).catalog());
        lakehouse = new Lakehouse(access);
        lakehouse.migrate();
    }

    /** A null value is a stale marker. */
    public static Record sample(long series, long millis, Double value, int partition, long offset) {
        Record row = GenericRecord.create(TableDefinitions.of(LakeTable.SAMPLES).schema())
                .copy(Map.of(
                        "tenant",
                        "t",
                        "metric",
                        "m" + series % 2,
                        "series_hi",
                        series,
                        "series_lo",
                        0L,
                        "time",
                        Instant.ofEpochMilli(millis).atOffset(ZoneOffset.UTC),
                        "delta",
                        false,
                        "kafka_topic_id",
                        "topic",
                        "kafka_partition",
                        partition,
                        "kafka_offset",
                        offset));
        row.setField("value", value);
        return row;
    }

    /** A file that no snapshot has yet. */
    public DataFile write(LakeTable name, List<Record> rows) throws IOException {
        Table table = lakehouse.load(name);
        DataWriter<Record> writer = new GenericFileWriterFactory.Builder(table)
                .dataFileFormat(FileFormat.PARQUET)
                .build()
                .newDataWriter(
                        OutputFileFactory.builderFor(table, 0, 0)
                                .format(FileFormat.PARQUET)
                                .build()
                                .newOutputFile(),
                        table.specs().get(TableDefinition.LANDING_SPEC_ID),
                        null);
        try (writer) {
            rows.forEach(writer::write);
        }
        return writer.toDataFile();
    }

    public void checkpoint(LakeTable name, List<Record> rows) throws IOException {
        lakehouse
                .load(name)
                .newAppend()
                .appendFile(write(name, rows))
                .set("flink.job-id", "job")
                .set("flink.max-committed-checkpoint-id", "" + ++checkpoint)
                .commit();
    }

    public List<Record> rows(LakeTable name) throws IOException {
        return rows(TableDefinitions.of(name));
    }

    public List<Record> rows(TableDefinition name) throws IOException {
        List<Record> rows = new ArrayList<>();
        try (CloseableIterable<Record> stored =
                IcebergGenerics.read(lakehouse.load(name)).build()) {
            stored.forEach(rows::add);
        }
        return rows;
    }

    /** This lake's settings, with more on top. */
    public TarnConfig config(String more) throws IOException {
        return TarnConfig.load(List.of(settings, Files.writeString(settings.resolveSibling("more.toml"), more)));
    }

    public TableVersion version(TableDefinition definition) {
        return TableVersion.current(lakehouse, definition);
    }

    /** Sorts what has landed, and merges small files. */
    public long compact(TableDefinition definition, long sortBytes) throws IOException {
        TableVersion landed = version(definition);
        long repeats = new Compactor(landed, sortBytes)
                .compact(FileGroups.landed(landed.files()))
                .repeats();
        TableVersion sorted = version(definition);
        return repeats
                + new Compactor(sorted, sortBytes)
                        .compact(FileGroups.small(sorted.files()))
                        .repeats();
    }

    /** Returns how many buckets were written. */
    public long rollUp(RollupSettings rollups, long endedBy) throws IOException {
        TableVersion landed = version(TableDefinitions.of(LakeTable.SAMPLES));
        new Compactor(landed, 1 << 24).compact(FileGroups.landed(landed.files()));
        long buckets = 0;
        for (Tier tier : Tier.values()) {
            buckets += new TierUpdate(lakehouse, rollups, tier)
                    .run(Instant.ofEpochMilli(endedBy))
                    .buckets();
        }
        return buckets;
    }

    public LakeState state() throws IOException {
        try (LakeStateReader reader = new LakeStateReader(access)) {
            return reader.read();
        }
    }

    public static long millis(Record row) {
        return ((OffsetDateTime) row.getField("time")).toInstant().toEpochMilli();
    }

    public long liveFiles(LakeTable name) {
        return Long.parseLong(lakehouse.load(name).currentSnapshot().summary().get("total-data-files"));
    }

    @Override
    public void close() {
        lakehouse.close();
    }
}
