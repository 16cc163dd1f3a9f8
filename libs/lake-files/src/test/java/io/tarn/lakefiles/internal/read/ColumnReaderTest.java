package io.tarn.lakefiles.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.lakefiles.internal.write.ColumnType;
import io.tarn.lakefiles.internal.write.RowWriter;
import io.tarn.lakefiles.internal.write.ValueClasses;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads what Parquet's own writer and Tarn's have written, from any row on. */
class ColumnReaderTest {
    private static final MessageType SCHEMA = MessageTypeParser.parseMessageType("""
            message table {
              required int64 time = 1; optional int64 wide = 2; optional int32 small = 3;
              optional double value = 4; optional boolean flag = 5; optional binary text = 6;
              optional group labels (MAP) = 7 { repeated group key_value { required binary key = 8; optional binary value = 9; } }
            }""");
    private static final int FLAT_COLUMNS = 6;

    private final Random random = new Random(1);

    @TempDir
    private Path folder;

    /** Stretches of nulls, of repeats and of noise, with differences of every width. */
    private List<List<Object>> rows(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> {
                    boolean calm = i / 700 % 2 == 0;
                    boolean absent = i / 1300 % 4 == 3 || (!calm && random.nextInt(9) == 0);
                    return Arrays.<Object>asList(
                            i % 5000 * 15_000_000L + (random.nextInt(10) == 0 ? random.nextInt(40_000) : 0),
                            absent ? null : calm ? (long) i / 300 : random.nextLong() >> (i / 128 % 64),
                            absent ? null : calm ? 7 : random.nextInt(),
                            absent ? null : calm ? Math.floor(i / 10.0) + 0.5 : random.nextGaussian(),
                            absent ? null : calm || random.nextBoolean(),
                            absent ? null : "é" + (calm ? i / 200 : random.nextInt(1000)));
                })
                .toList();
    }

    private byte[] writeByParquet(
            List<List<Object>> rows, String version, boolean dictionary, CompressionCodecName codec)
            throws IOException {
        Path file = folder.resolve("file.parquet");
        try (ParquetWriter<Group> out = ExampleParquetWriter.builder(new LocalOutputFile(file))
                .withType(SCHEMA)
                .withWriterVersion(ParquetProperties.WriterVersion.fromString(version))
                .withDictionaryEncoding(dictionary)
                .withDictionaryPageSize(4000)
                .withByteStreamSplitEncoding(version.equals("v2"))
                .withCompressionCodec(codec)
                .withPageRowCountLimit(500)
                .withRowGroupRowCountLimit(7000)
                .build()) {
            for (int i = 0; i < rows.size(); i++) {
                Group group = new SimpleGroup(SCHEMA);
                List<Object> row = rows.get(i);
                group.add(0, (long) row.get(0));
                if (row.get(1) != null) {
                    group.append("wide", (long) row.get(1))
                            .append("small", (int) row.get(2))
                            .append("value", (double) row.get(3));
                    group.append("flag", (boolean) row.get(4)).append("text", (String) row.get(5));
                    Group labels = group.addGroup("labels");
                    for (int entry = 0; entry < i % 4; entry++) {
                        Group pair = labels.addGroup(0).append("key", "k" + entry);
                        if (entry != 1) {
                            pair.add("value", (String) row.get(5));
                        }
                    }
                }
                out.write(group);
            }
        }
        return Files.readAllBytes(file);
    }

    private static byte[] writeByTarn(List<List<Object>> rows) throws IOException {
        List<ColumnType> types = List.of(
                ColumnType.TIME, ColumnType.LONG, ColumnType.INT, ColumnType.DOUBLE, ColumnType.FLAG, ColumnType.TEXT);
        ValueClasses classes = new ValueClasses() {
            @Override
            public byte[] utf8(Object text) {
                return ((String) text).getBytes(UTF_8);
            }

            @Override
            public long micros(Object time) {
                return (Long) time;
            }
        };
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (RowWriter out = new RowWriter(
                IntStream.range(0, types.size())
                        .mapToObj(i -> new RowWriter.Field(i + 1, "c" + i, types.get(i), i == 0))
                        .toList(),
                classes,
                bytes)) {
            for (List<Object> row : rows) {
                out.add(row::get);
            }
        }
        return bytes.toByteArray();
    }

    private static Footer footerOf(byte[] file) {
        FileBytes bytes = FileBytes.of(file, 0);
        return Footer.read(bytes, Footer.locate(bytes, file.length));
    }

    private static Object stored(Object value) {
        return value instanceof Double number
                ? (Object) Double.doubleToLongBits(number)
                : value instanceof Boolean flag
                        ? (Object) (flag ? 1L : 0L)
                        : value instanceof Integer number ? (Object) (long) number : value;
    }

    private static List<Object> read(ColumnReader reader, Column column, int from, int count, boolean byRuns) {
        reader.seek(from);
        List<Object> found = new ArrayList<>();
        if (byRuns || column.kind() == Column.Kind.TEXT) {
            while (found.size() < count) {
                int length = reader.nextRun(count - found.size());
                for (int i = 0; i < length; i++) {
                    found.add(
                            reader.isNull()
                                    ? null
                                    : column.kind() == Column.Kind.TEXT ? reader.text() : (Object) reader.number());
                }
            }
            return found;
        }
        long[] numbers = new long[count + 3];
        BitSet nulls = new BitSet();
        reader.read(numbers, 3, count, nulls);
        IntStream.range(3, count + 3).forEach(i -> found.add(nulls.get(i) ? null : numbers[i]));
        return found;
    }

    /** A reader with a page index is given only the bytes that the index asks for. */
    private void assertReadsAnyRows(byte[] file, List<List<Object>> rows) {
        Footer footer = footerOf(file);
        assertThat(footer.rows()).isEqualTo(rows.size());
        FileBytes whole = FileBytes.of(file, 0);
        for (RowGroup group : footer.groups()) {
            for (int field = 0; field < FLAT_COLUMNS; field++) {
                int position = field;
                Column column = footer.column(field + 1).orElseThrow();
                PageIndex index = PageIndex.read(group.chunk(column), whole);
                ColumnReader kept = new ColumnReader(field % 2 == 0 ? index : PageIndex.none(index.chunk()), whole);
                for (int i = 0, from = 0; i < 12; i++) {
                    int count = 1 + random.nextInt(Math.min(3000, group.rows() - from));
                    List<Object> expected =
                            rows.subList((int) group.firstRow() + from, (int) group.firstRow() + from + count).stream()
                                    .map(row -> stored(row.get(position)))
                                    .toList();
                    byte[] needed = new byte[file.length];
                    index.rangesOf(
                            from,
                            from + count,
                            range -> whole.copy(range.start(), needed, (int) range.start(), (int) range.length()));
                    assertThat(read(kept, column, from, count, i % 2 == 0)).isEqualTo(expected);
                    assertThat(read(new ColumnReader(index, FileBytes.of(needed, 0)), column, from, count, false))
                            .isEqualTo(expected);
                    from = i % 3 == 0
                            ? random.nextInt(group.rows())
                            : (from + count + random.nextInt(3) * 40) % group.rows();
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"v1, true, SNAPPY", "v1, false, GZIP", "v2, true, LZ4_RAW", "v2, false, ZSTD", "v2, false, UNCOMPRESSED"
    })
    void parquetsOwnFilesAreRead(String version, boolean dictionary, CompressionCodecName codec) throws IOException {
        List<List<Object>> rows = rows(20_000);
        byte[] file = writeByParquet(rows, version, dictionary, codec);
        assertReadsAnyRows(file, rows);

        Footer footer = footerOf(file);
        List<String> pairs = new ArrayList<>();
        for (RowGroup group : footer.groups()) {
            MapReader maps = new MapReader(
                    group.chunk(footer.column(8).orElseThrow()),
                    group.chunk(footer.column(9).orElseThrow()),
                    FileBytes.of(file, 0));
            for (int row = (int) group.firstRow(); row < group.firstRow() + group.rows(); row++) {
                Object text = rows.get(row).get(5);
                maps.next(pairs);
                assertThat(pairs)
                        .isEqualTo(
                                text == null || row % 4 == 0
                                        ? List.of()
                                        : row % 4 == 3 ? List.of("k0", text, "k2", text) : List.of("k0", text));
            }
        }
    }

    @Test
    void tarnsFilesAreRead() throws IOException {
        List<List<Object>> rows = rows(300_000);
        assertReadsAnyRows(writeByTarn(rows), rows);
    }

    @Test
    void thePageIndexRulesOutPagesByTheirBounds() throws IOException {
        byte[] file = writeByParquet(rows(5000), "v1", false, CompressionCodecName.ZSTD);
        Footer footer = footerOf(file);
        PageIndex times =
                PageIndex.read(footer.groups().get(0).chunk(footer.column(1).orElseThrow()), FileBytes.of(file, 0));
        long least = 1200 * 15_000_000L;
        long most = 2100 * 15_000_000L;
        assertThat(List.of(times.skipFront(0, 5000, least, most), times.skipBack(0, 5000, least, most)))
                .containsExactly(1000, 2500);
        assertThat(times.skipFront(3000, 5000, least, most)).isEqualTo(5000);
    }

    @Test
    void aChangedBitInAPageIsNoticed() throws IOException {
        List<List<Object>> rows = rows(3000);
        byte[] file = writeByTarn(rows);
        Footer footer = footerOf(file);
        for (int field = 1; field <= 4; field++) {
            Column column = footer.column(field).orElseThrow();
            ColumnChunk chunk = footer.groups().get(0).chunk(column);
            byte[] damaged = file.clone();
            damaged[(int) chunk.range().end() - 1 - random.nextInt(100)] ^= (byte) (1 << random.nextInt(8));
            assertThatThrownBy(() -> read(
                            new ColumnReader(PageIndex.none(chunk), FileBytes.of(damaged, 0)), column, 0, 3000, false))
                    .isInstanceOf(CorruptFileException.class)
                    .hasMessage("a page fails its checksum");
        }
    }

    /** Headers and footers have no checksum, so each change must be refused or be harmless to the process. */
    @Test
    void damageAnywhereGivesRowsOrAClearError() throws IOException {
        byte[] file = writeByTarn(rows(40));
        int refused = 0;
        for (int at = 0; at < file.length; at++) {
            byte[] damaged = file.clone();
            damaged[at] = (byte) random.nextInt(256);
            try {
                Footer footer = footerOf(damaged);
                for (RowGroup group : footer.groups()) {
                    for (ColumnChunk chunk : group.chunks()) {
                        FileBytes bytes = FileBytes.of(damaged, 0);
                        assertThat(read(
                                        new ColumnReader(PageIndex.read(chunk, bytes), bytes),
                                        chunk.column(),
                                        0,
                                        group.rows(),
                                        false))
                                .hasSize(40);
                    }
                }
            } catch (CorruptFileException | UnsupportedFileException e) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(file.length / 2);
    }
}
