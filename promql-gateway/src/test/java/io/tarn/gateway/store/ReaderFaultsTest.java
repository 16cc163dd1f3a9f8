package io.tarn.gateway.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tarn.gateway.eval.MemoryStorage;
import io.tarn.gateway.eval.Points;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.files.internal.FileStorage;
import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import io.tarn.gateway.lake.internal.ReadPlanner;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.iceberg.rows.Flattener;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileMetadata;
import org.apache.iceberg.Table;
import org.apache.iceberg.types.Types;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bad files, the cache on disk, and the reads that the reader leaves to Trino. */
class ReaderFaultsTest {
    private static final int SERIES = 20;
    private static final int SAMPLES = 3000;
    private static final QueryTimes END = QueryTimes.instant(SAMPLES * 1000L);
    private static final String COUNT = "sum(count_over_time(m[1d]))";

    private final Random random = new Random(1);
    private final List<FlatSeries> series = IntStream.range(0, SERIES)
            .mapToObj(i -> Series.of(
                    "m",
                    Labels.of("id", "" + i),
                    MetricKind.GAUGE,
                    LongStream.rangeClosed(1, SAMPLES)
                            .mapToObj(second -> Sample.of(second * 1000, random.nextDouble()))
                            .toList()))
            .flatMap(one -> Flattener.flatten(Labels.EMPTY, one).stream())
            .toList();

    @TempDir
    private Path folder;

    private FileLake lake;
    private DataFile stored;
    private Path file;

    @BeforeEach
    void write() throws IOException {
        lake = new FileLake(folder, 1);
        stored = lake.add("t", series, true);
        file = Path.of(URI.create(stored.location()));
    }

    @AfterEach
    void close() {
        lake.close();
    }

    private static void assertWhole(ReaderRig reader) {
        assertThat(reader.points("t", COUNT, END).values()).containsExactly((double) SERIES * SAMPLES);
    }

    @ParameterizedTest
    @CsvSource({"delete, is gone", "cut, is shorter than", "flip, is corrupt"})
    void aBadFileIsNamedAndIsReadOnceItIsMended(String damage, String fault) throws IOException {
        byte[] sound = Files.readAllBytes(file);
        byte[] flipped = sound.clone();
        for (int i = 1000; i < sound.length / 2; i += 1000) {
            flipped[i] ^= 1;
        }
        Files.write(file, damage.equals("cut") ? Arrays.copyOf(sound, sound.length - 100) : flipped);
        if (damage.equals("delete")) {
            Files.delete(file);
        }
        try (ReaderRig reader = new ReaderRig(lake.config("reader.cache_folder = 'cache'"))) {
            assertThatThrownBy(() -> reader.points("t", COUNT, END))
                    .isInstanceOfSatisfying(
                            QueryException.class, e -> assertThat(e.kind()).isEqualTo(QueryException.Kind.UNAVAILABLE))
                    .hasMessageContainingAll(stored.location(), fault);
            Files.write(file, sound);
            assertWhole(reader);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {COUNT, "sum(changes(m[1d]) + 1)"})
    void aFileThatCompactionTookIsReplacedByThoseOfANewSnapshot(String query) throws IOException {
        try (ReaderRig reader = new ReaderRig(lake.config(""));
                QueryContext context = reader.context("t")) {
            ReadPlanner planner = reader.planner(context);
            planner.snapshot().get();
            lake.add("t", series, true);
            lake.lakehouse
                    .load(LakeTable.SAMPLES)
                    .newDelete()
                    .deleteFile(stored)
                    .commit();
            Files.delete(file);
            assertThat(Points.of(MemoryStorage.evaluate(query, END, reader.storage(planner, context), context), END)
                            .values())
                    .containsExactly((double) SERIES * SAMPLES);
        }
    }

    @Test
    void aColumnWithAnotherFieldIdIsNotTakenForAMissingOne() throws IOException {
        lake.lakehouse
                .load(LakeTable.SAMPLES)
                .updateSchema()
                .deleteColumn("value")
                .addColumn("value", Types.DoubleType.get())
                .commit();
        try (ReaderRig reader = new ReaderRig(lake.config(""))) {
            assertThatThrownBy(() -> reader.points("t", COUNT, END)).hasMessageContaining("value has another field id");
        }
    }

    @Test
    void aPinnedWindowOfManyStepsIsRefusedBeforeItFillsMemory() throws IOException {
        try (ReaderRig reader = new ReaderRig(lake.config("query.max_samples = 50000"))) {
            assertThatThrownBy(() -> reader.points("t", "irate(m[1m] @ 100)", new QueryTimes(0, 10_000_000, 1000)))
                    .hasMessageContaining("query would hold more than 50000 samples");
        }
    }

    private List<Path> cachedBlocks() throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve("cache"))) {
            return files.filter(found -> found.toString().endsWith(".block")).toList();
        }
    }

    private void fillDisk(String settings) throws IOException {
        try (ReaderRig reader = new ReaderRig(lake.config("reader.cache_folder = 'cache'\n" + settings))) {
            assertWhole(reader);
            // It comes after the writes.
            reader.store.files().forgetOnDisk("no such file").join();
        }
    }

    @Test
    void theDiskCacheOutlastsARestartAndDamageToIt() throws IOException {
        fillDisk("");
        String settings = "reader.cache_folder = 'cache'\nreader.memory_bytes = 0";
        try (ReaderRig reader = new ReaderRig(lake.config(settings))) {
            assertWhole(reader);
            assertThat(reader.store.files().fetchedBytes()).isZero();

            for (Path block : cachedBlocks()) {
                byte[] bytes = Files.readAllBytes(block);
                bytes[bytes.length / 2] ^= 1;
                Files.write(block, random.nextBoolean() ? bytes : Arrays.copyOf(bytes, 5));
            }
            assertWhole(reader);
            assertThat(reader.store.files().fetchedBytes()).isPositive();

            reader.store.files().forgetOnDisk("no such file").join();
            for (Path block : cachedBlocks()) {
                Files.delete(block);
            }
            Files.delete(folder.resolve("cache"));
            assertWhole(reader);
            await().ignoreExceptions().until(() -> !cachedBlocks().isEmpty());
            reader.store.clear();
            assertThat(cachedBlocks()).isEmpty();
        }
    }

    @Test
    void theDiskCacheKeepsToItsBoundAndToItsOwnFiles() throws IOException {
        Path notes =
                Files.writeString(Files.createDirectory(folder.resolve("cache")).resolve("notes.txt"), "mine");
        fillDisk("");
        assertThat(cachedBlocks().stream()
                        .mapToLong(block -> block.toFile().length())
                        .sum())
                .isGreaterThan(400_000);
        fillDisk("reader.disk_bytes = 300000");
        assertThat(cachedBlocks().stream()
                        .mapToLong(block -> block.toFile().length())
                        .sum())
                .isBetween(1L, 300_000L);
        assertThat(notes).hasContent("mine");
    }

    @Test
    void aFolderThatCannotBeUsedCostsNoAnswer() throws IOException {
        try (ReaderRig reader = new ReaderRig(lake.config("reader.cache_folder = 'lake.toml/cache'"))) {
            assertWhole(reader);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "reader.max_rows = 50000",
                "reader.max_fetch_bytes = 100000",
                "query.max_series = 19",
                "query.max_samples = 2000"
            })
    void aReadBeyondALimitIsRefusedByItsName(String setting) throws IOException {
        try (ReaderRig reader = new ReaderRig(lake.config(setting));
                QueryContext context = reader.context("t")) {
            FileStorage limited = new FileStorage(reader.store, reader.planner(context), true, context);
            assertThatThrownBy(() -> MemoryStorage.evaluate(COUNT, END, limited, context))
                    .isInstanceOf(ReadRefusedException.class)
                    .hasMessageContaining(setting.substring(0, setting.indexOf(' ')));
        }
    }

    @Test
    void equalityDeletesAreRefusedAndNeverIgnored() throws IOException {
        Table samples = lake.lakehouse.load(LakeTable.SAMPLES);
        samples.newRowDelta()
                .addDeletes(FileMetadata.deleteFileBuilder(samples.specs().get(TableDefinition.LANDING_SPEC_ID))
                        .ofEqualityDeletes(1)
                        .withPath("file://" + folder + "/equal.parquet")
                        .withFileSizeInBytes(100)
                        .withRecordCount(1)
                        .build())
                .commit();
        try (ReaderRig reader = new ReaderRig(lake.config(""))) {
            assertThatThrownBy(() -> reader.points("t", COUNT, END))
                    .hasMessageContainingAll("source=files", "equality deletes");
        }
    }
}
