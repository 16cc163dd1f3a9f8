package io.tarn.flink.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.flink.LocalLake;
import io.tarn.flink.files.PartitionWriter;
import io.tarn.flink.files.RowLayout;
import io.tarn.flink.files.StoredFile;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.iceberg.BaseCombinedScanTask;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.MetadataColumns;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.encryption.InputFilesDecryptor;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.flink.source.RowDataFileScanTaskReader;
import org.apache.iceberg.io.CloseableIterator;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Iceberg's own reader is the judge of what is written. */
class FlatFilesTest {
    private static final Double[] ODD = {null, Double.NaN, -0.0, Double.NEGATIVE_INFINITY, Double.MIN_VALUE};

    private static GenericRowData row(Random random, int index, int rows) {
        long series = index / 1500;
        long jitter = random.nextInt(10) == 0 ? random.nextInt(40) : random.nextInt(2000) == 0 ? 9000 : 0;
        boolean late = index > rows * 0.9;
        Double value = index < rows / 2
                ? Double.valueOf(random.nextDouble())
                : random.nextInt(50) == 0 ? ODD[random.nextInt(ODD.length)] : Double.valueOf(index % 7);
        return GenericRowData.of(
                StringData.fromString("t"),
                StringData.fromString("mé" + series / 10),
                series * 0x9e3779b97f4a7c15L,
                -series,
                TimestampData.fromEpochMillis(-86_400_000 + index % 1500 * 15_000L + jitter),
                value,
                late ? TimestampData.fromEpochMillis(series) : null,
                late && random.nextBoolean(),
                null,
                index == rows - 1 ? 3 : null,
                late ? (long) index : null);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 129, 1026, 600_000})
    void bothReadersFindWhatWasWritten(int count, @TempDir Path folder) throws Exception {
        try (LocalLake lake = new LocalLake(folder)) {
            TableDefinition samples = TableDefinitions.of(LakeTable.SAMPLES);
            Table table = lake.lakehouse.load(samples);
            RowLayout layout = new RowLayout(table.schema(), samples);
            Random random = new Random(count);
            List<GenericRowData> written = IntStream.range(0, count)
                    .mapToObj(i -> row(random, i, count))
                    .toList();
            PartitionWriter writer = new PartitionWriter(table, layout);
            written.forEach(writer);
            writer.close();
            DataFile file = writer.files().get(0);
            table.newAppend().appendFile(file).commit();
            assertThat(file.fileSizeInBytes())
                    .isEqualTo(table.io().newInputFile(file.location()).getLength());
            assertThat(file.splitOffsets()).hasSize(count > 100_000 ? 2 : 1);
            int value = table.schema().findField("value").fieldId();
            assertThat(file.nanValueCounts().get(value))
                    .isEqualTo(written.stream()
                            .filter(row -> Double.valueOf(Double.NaN).equals(row.getField(5)))
                            .count());
            assertThat(file.nullValueCounts().get(value))
                    .isEqualTo(written.stream().filter(row -> row.isNullAt(5)).count());

            StoredFile stored = lake.version(samples).files().get(0);
            assertThat(stored.times().firstMillis())
                    .isEqualTo(written.stream()
                            .mapToLong(row -> RowLayout.millis(row, 4))
                            .min()
                            .orElseThrow());
            try (CloseableIterator<RowData> own = FlatReader.open(
                                    table.io().newInputFile(file),
                                    table.schema(),
                                    table.schema(),
                                    Expressions.alwaysTrue(),
                                    position -> false)
                            .orElseThrow();
                    CloseableIterator<RowData> icebergs = new RowDataFileScanTaskReader(
                                    table.schema(), table.schema(), null, true, List.of())
                            .open(
                                    stored.task(),
                                    new InputFilesDecryptor(
                                            new BaseCombinedScanTask(stored.task()), table.io(), table.encryption()))) {
                for (GenericRowData row : written) {
                    assertThat(List.of(own.next(), layout.toGeneric(icebergs.next())))
                            .matches(read -> read.equals(List.of(row, row)));
                }
                assertThat(own.hasNext() || icebergs.hasNext()).isFalse();
            }
            assertSkips(table, file, written);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"v1", "v2"})
    void whatIcebergWritesIsReadToo(String pageVersion, @TempDir Path folder) throws Exception {
        try (LocalLake lake = new LocalLake(folder)) {
            Table table = lake.lakehouse.load(LakeTable.SAMPLES);
            table.updateProperties()
                    .set("write.parquet.page-version", pageVersion)
                    .commit();
            DataFile file = lake.write(
                    LakeTable.SAMPLES,
                    IntStream.range(0, 45_000)
                            .mapToObj(i -> LocalLake.sample(i / 7, i, i % 3 == 0 ? null : (double) i, 1, i))
                            .toList());
            try (FlatReader rows = FlatReader.open(
                            table.io().newInputFile(file),
                            table.schema(),
                            table.schema(),
                            Expressions.alwaysTrue(),
                            position -> false)
                    .orElseThrow()) {
                for (int i = 0; i < 45_000; i++) {
                    assertThat(rows.next())
                            .isEqualTo(GenericRowData.of(
                                    StringData.fromString("t"),
                                    StringData.fromString("m" + i / 7 % 2),
                                    (long) i / 7,
                                    0L,
                                    TimestampData.fromEpochMillis(i),
                                    i % 3 == 0 ? null : (double) i,
                                    null,
                                    false,
                                    StringData.fromString("topic"),
                                    1,
                                    (long) i));
                }
                assertThat(rows.hasNext()).isFalse();
            }
        }
    }

    /** Positions count the rows of the groups that were skipped. */
    private static void assertSkips(Table table, DataFile file, List<GenericRowData> written) throws IOException {
        long lastSeries = written.get(written.size() - 1).getLong(3);
        Schema columns = new Schema(table.schema().findField("series_lo"), MetadataColumns.ROW_POSITION);
        int read = 0;
        try (FlatReader rows = FlatReader.open(
                        table.io().newInputFile(file),
                        table.schema(),
                        columns,
                        Expressions.equal("series_lo", lastSeries),
                        position -> position % 2 == 1)
                .orElseThrow()) {
            for (; rows.hasNext(); read++) {
                RowData row = rows.next();
                assertThat(row.getLong(1) % 2).isZero();
                assertThat(row.getLong(0))
                        .isEqualTo(written.get((int) row.getLong(1)).getLong(3));
            }
        }
        assertThat(read)
                .isBetween(1, file.splitOffsets().size() > 1 ? written.size() / 2 - 1000 : (written.size() + 1) / 2);
    }
}
