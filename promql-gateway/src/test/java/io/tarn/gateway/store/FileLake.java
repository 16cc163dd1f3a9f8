package io.tarn.gateway.store;

import io.tarn.config.TarnConfig;
import io.tarn.config.Tier;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.iceberg.samples.Samples;
import io.tarn.iceberg.samples.Summary;
import io.tarn.iceberg.state.RollupState;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Position;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import io.tarn.wire.Hash128;
import io.tarn.wire.Labels;
import io.tarn.wire.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.DataFiles;
import org.apache.iceberg.FileMetadata;
import org.apache.iceberg.MetadataColumns;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.RowDelta;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;

/**
 * Tarn's tables in a folder, as another engine might write them: by Parquet's own writer, in small pages and row groups
 * with seeded encodings, sorted or not, and with rows that position deletes remove.
 */
final class FileLake implements AutoCloseable {
    private static final Comparator<Map<String, Object>> ORDER = Comparator.<Map<String, Object>, String>comparing(
                    row -> row.get("tenant") + " " + row.get("metric"))
            .thenComparing(row -> (Long) row.getOrDefault("series_hi", 0L))
            .thenComparing(row -> (Long) row.getOrDefault("time", 0L));

    final Lakehouse lakehouse;
    private final Path folder;
    private final Random random;
    private final Map<Labels, Samples.Builder> written = new HashMap<>();

    FileLake(Path folder, long seed) throws IOException {
        this.folder = folder;
        this.random = new Random(seed);
        Files.writeString(
                folder.resolve("lake.toml"),
                "catalog.uri = 'jdbc:sqlite:%s/catalog.db'\ncatalog.warehouse = 'file://%s'\n"
                        .formatted(folder, folder));
        lakehouse = new Lakehouse(new CatalogAccess(config("").catalog()));
        lakehouse.migrate();
    }

    TarnConfig config(String more) throws IOException {
        return TarnConfig.load(
                List.of(folder.resolve("lake.toml"), Files.writeString(folder.resolve("more.toml"), more)));
    }

    private static Map<String, Object> key(String tenant, Labels labels) {
        Hash128 id = Hash128.ofSeries(labels);
        return new HashMap<>(Map.of(
                "tenant",
                tenant,
                "metric",
                labels.get(Labels.METRIC_NAME),
                "series_hi",
                id.high(),
                "series_lo",
                id.low()));
    }

    /** One file of samples and one of series. The tenant "neighbor" gets the same series with other values. */
    DataFile add(String tenant, List<FlatSeries> all, boolean sorted) throws IOException {
        List<Map<String, Object>> samples = new ArrayList<>();
        Set<Map<String, Object>> days = new LinkedHashSet<>();
        for (FlatSeries series : all) {
            for (Sample sample : series.samples()) {
                written.computeIfAbsent(series.labels(), labels -> new Samples.Builder())
                        .add(
                                sample.timeMillis(),
                                sample.value(),
                                sample.stale(),
                                series.delta(),
                                series.startTimeMillis());
                for (String owner : random.nextInt(20) == 0 ? List.of(tenant, "neighbor") : List.of(tenant)) {
                    Map<String, Object> row = key(owner, series.labels());
                    Map<String, Object> day = new HashMap<>(row);
                    row.put("time", sample.timeMillis() * 1000);
                    row.put("value", owner.equals(tenant) ? (sample.stale() ? null : sample.value()) : (Double) 7e77);
                    row.put("start_time", micros(series.startTimeMillis()));
                    row.put("delta", series.delta());
                    samples.add(row);
                    day.put("day", (int) Math.floorDiv(sample.timeMillis(), Tier.DAY.millis()));
                    day.put(
                            "labels",
                            series.labels().without(Labels.METRIC_NAME).toMap());
                    days.add(day);
                }
            }
        }
        append(TableDefinitions.of(LakeTable.SERIES), new ArrayList<>(days), sorted);
        return append(TableDefinitions.of(LakeTable.SAMPLES), samples, sorted);
    }

    private static Long micros(long startMillis) {
        return startMillis == 0 ? null : startMillis * 1000;
    }

    /** Seals every tier up to a time, from all that was added so far. It can be done once. */
    void rollUp(String tenant, long untilMillis) throws IOException {
        Table samples = lakehouse.load(LakeTable.SAMPLES);
        Position position = new Position(
                samples.uuid().toString(), samples.currentSnapshot().sequenceNumber());
        Map<Labels, Samples> all = new HashMap<>();
        written.forEach((labels, builder) -> all.put(labels, builder.build()));
        written.clear();
        for (Tier tier : Tier.values()) {
            List<List<Map<String, Object>>> files = List.of(new ArrayList<>(), new ArrayList<>());
            all.forEach((labels, series) -> {
                for (int from = 0; from < series.indexAfter(tier.floor(untilMillis)); ) {
                    long end = tier.ceiling(series.time(from));
                    Summary summary = Summary.of(series, from, series.indexAfter(end));
                    files.get(random.nextInt(10) == 0 ? 1 : 0)
                            .add(bucket(key(tenant, labels), end - tier.millis(), summary));
                    from = series.indexAfter(end);
                }
            });
            append(TableDefinitions.of(tier), files.get(0), true);
            append(TableDefinitions.of(tier), files.get(1), random.nextBoolean());
            lakehouse
                    .load(TableDefinitions.of(tier))
                    .updateProperties()
                    .set(
                            RollupState.PROPERTY,
                            new RollupState(1, true, tier.floor(untilMillis), position, position).format())
                    .commit();
        }
    }

    private static Map<String, Object> bucket(Map<String, Object> row, long start, Summary summary) {
        row.putAll(Map.of("time", start * 1000, "samples", summary.count(), "ends_stale", summary.endsStale()));
        if (summary.count() > 0) {
            row.putAll(Map.of("total", summary.sum(), "lowest", summary.min(), "highest", summary.max()));
            row.putAll(Map.of(
                    "resets", summary.resets(), "reset_sum", summary.resetSum(), "deltas", summary.deltaCount()));
            for (Map.Entry<String, Summary.Edge> edge :
                    Map.of("first", summary.first(), "last", summary.last()).entrySet()) {
                row.put(edge.getKey() + "_offset", (int) (edge.getValue().time() - start));
                row.put(edge.getKey() + "_value", edge.getValue().value());
                row.put(edge.getKey() + "_start", micros(edge.getValue().startTime()));
            }
            row.put("first_delta", summary.first().delta());
            row.put("prior_offset", summary.count() == 1 ? null : (int) (summary.priorTime() - start));
        }
        return row;
    }

    /** Among the rows go spoiled copies of some, which the same commit deletes. A file may claim an order that it lacks. */
    DataFile append(TableDefinition definition, List<Map<String, Object>> live, boolean sorted) throws IOException {
        if (live.isEmpty()) {
            return null;
        }
        Table table = lakehouse.load(definition);
        List<Map<String, Object>> rows = new ArrayList<>(live);
        for (int i = 0; i < live.size() / 50 + 1; i++) {
            Map<String, Object> spoiled = new HashMap<>(live.get(random.nextInt(live.size())));
            spoiled.putAll(Map.of("deleted", true, "value", 9e99, "last_value", 9e99, "help", "deleted", "day", 5));
            rows.add(spoiled);
        }
        Collections.shuffle(rows, random);
        if (sorted) {
            rows.sort(ORDER);
        }
        PartitionSpec spec = table.specs().get(TableDefinition.LANDING_SPEC_ID);
        Path data = write(table.schema(), rows);
        DataFile file = DataFiles.builder(spec)
                .withPath("file://" + data)
                .withFileSizeInBytes(Files.size(data))
                .withRecordCount(rows.size())
                .withSortOrder(sorted || random.nextBoolean() ? table.sortOrder() : null)
                .build();
        List<Map<String, Object>> positions = new ArrayList<>();
        for (long row = 0; row < rows.size(); row++) {
            if (rows.get((int) row).containsKey("deleted")) {
                positions.add(Map.of("file_path", file.location(), "pos", row));
            }
        }
        Path deletes = write(new Schema(MetadataColumns.DELETE_FILE_PATH, MetadataColumns.DELETE_FILE_POS), positions);
        RowDelta commit = table.newRowDelta().addRows(file);
        commit.addDeletes(FileMetadata.deleteFileBuilder(spec)
                        .ofPositionDeletes()
                        .withPath("file://" + deletes)
                        .withFileSizeInBytes(Files.size(deletes))
                        .withRecordCount(positions.size())
                        .build())
                .commit();
        return file;
    }

    private Path write(Schema schema, List<Map<String, Object>> rows) throws IOException {
        Path file = folder.resolve(UUID.randomUUID() + ".parquet");
        ForeignWriter.write(file, schema, rows, random);
        return file;
    }

    @Override
    public void close() {
        lakehouse.close();
    }
}
