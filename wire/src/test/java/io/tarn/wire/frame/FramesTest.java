package io.tarn.wire.frame;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.tarn.wire.Alert;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchContent;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Exemplar;
import io.tarn.wire.HistogramSample;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import io.tarn.wire.LogRecord;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Severity;
import io.tarn.wire.Temporality;
import io.tarn.wire.generated.BatchSchema;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.capnproto.MessageBuilder;
import org.capnproto.Serialize;
import org.capnproto.SerializePacked;
import org.capnproto.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FramesTest {
    private static final BatchKey KEY = new BatchKey("agent", "boot", 3, 4);
    private static final Labels LABELS = Labels.of("path", "/é'\"\n\0", "zone", "😀");
    private static final Series HISTOGRAM = histogram(5, 0.1, 2, 1, 4);
    private static final Batch FULL = new Batch(
            KEY,
            Labels.of("host", "h"),
            List.of(
                    new Series(
                            "c_total",
                            LABELS,
                            MetricKind.COUNTER,
                            "bytes",
                            "Help.",
                            Temporality.DELTA,
                            7,
                            List.of(Sample.of(-1, Double.NaN), Sample.staleMarker(2)),
                            List.of(),
                            List.of(new Exemplar(1, 2, Labels.of("trace_id", "t")))),
                    HISTOGRAM),
            List.of(
                    new LogRecord(Long.MIN_VALUE, Severity.CRITICAL, "app", "two\nlines", LABELS),
                    new LogRecord(2, Severity.INFO, "", "a", Labels.EMPTY, LABELS),
                    new LogRecord(3, Severity.INFO, "", "b", Labels.EMPTY, Labels.of("file", "b")),
                    new LogRecord(4, Severity.INFO, "", "c", Labels.EMPTY, LABELS),
                    new LogRecord(1, Severity.INFO, "", "", Labels.EMPTY)),
            List.of(
                    new Alert(5, "Down", Alert.State.RESOLVED, LABELS),
                    new Alert(6, "Down", Alert.State.FIRING, Labels.EMPTY)));

    private static Series histogram(double count, double... boundsAndCounts) {
        List<HistogramSample.Bucket> buckets = IntStream.range(0, boundsAndCounts.length / 2)
                .mapToObj(i -> new HistogramSample.Bucket(boundsAndCounts[2 * i], boundsAndCounts[2 * i + 1]))
                .toList();
        return Series.of("h", Labels.EMPTY, MetricKind.HISTOGRAM, List.of())
                .withHistograms(List.of(new HistogramSample(1, buckets, count, 1.5, false)), List.of());
    }

    private static byte[] frameOf(Series series) {
        return Frames.encode(new Batch(KEY, Labels.EMPTY, List.of(series), List.of(), List.of()));
    }

    private static byte[] serialize(MessageBuilder message, boolean packed) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        if (packed) {
            SerializePacked.writeToUnbuffered(Channels.newChannel(bytes), message);
        } else {
            Serialize.write(Channels.newChannel(bytes), message);
        }
        return bytes.toByteArray();
    }

    private static byte[] packed(Batch batch) throws IOException {
        MessageBuilder copy = new MessageBuilder();
        copy.setRoot(
                BatchSchema.Batch.factory,
                Serialize.read(ByteBuffer.wrap(BatchWriter.write(batch))).getRoot(BatchSchema.Batch.factory));
        return serialize(copy, true);
    }

    private static void assertRefused(byte[] frame, Limits limits, InvalidBatchException.Kind kind, String message) {
        assertThatThrownBy(() -> Frames.decode(frame, limits))
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(InvalidBatchException.class, failure -> assertThat(failure.kind())
                        .isEqualTo(kind));
    }

    private static void assertMalformed(byte[] frame, String message) {
        assertRefused(frame, Limits.DEFAULT, InvalidBatchException.Kind.MALFORMED, message);
    }

    @Test
    void everyFormOfPayloadGivesTheSameBatch() throws Exception {
        for (byte[] frame : List.of(
                Frames.encode(FULL),
                Frames.wrap(0, BatchWriter.write(FULL)),
                Frames.wrap(Frames.PACKED, packed(FULL)),
                Frames.wrap(Frames.PACKED | Frames.ZSTD, Zstd.compress(packed(FULL))))) {
            assertThat(Frames.decode(frame, Limits.DEFAULT)).isEqualTo(FULL);
        }
    }

    @Test
    void headerHasTheDocumentedLayout() {
        assertThat(HexFormat.of().formatHex(Frames.wrap(3, "123456789".getBytes(UTF_8)), 0, Frames.HEADER_BYTES))
                .isEqualTo("5441524e4241540a" + "0100" + "0300" + "0900000000000000" + "2639f4cb");
    }

    @ParameterizedTest
    @CsvSource({
        "0, magic",
        "8, version is 5",
        "10, unknown flags 0x0006",
        "12, payload length",
        "19, payload length",
        "20, CRC-32",
        "30, CRC-32"
    })
    void aChangedByteIsNamed(int index, String message) {
        byte[] frame = Frames.encode(FULL);
        frame[index] ^= 4;
        assertMalformed(frame, message);
    }

    @Test
    void wrongPayloadsAreNamed() throws Exception {
        byte[] message = BatchWriter.write(FULL);
        assertMalformed(new byte[3], "header alone takes 24");
        assertMalformed(Frames.wrap(Frames.ZSTD, message), "not valid zstd");
        assertMalformed(Frames.wrap(0, packed(FULL)), "not a Cap'n Proto Batch");
        assertMalformed(Frames.wrap(Frames.PACKED, new byte[] {-1, 1}), "middle of a word");
        assertMalformed(Frames.wrap(0, Arrays.copyOf(message, message.length + 8)), "8 bytes follow");
    }

    @Test
    void invalidContentIsNamed() {
        assertMalformed(
                Frames.encode(new Batch(new BatchKey("", "b", 0, 0), Labels.EMPTY, List.of(), List.of(), List.of())),
                "agentId");
        assertMalformed(
                Frames.encode(new Batch(new BatchKey("a", "b", 2, 1), Labels.EMPTY, List.of(), List.of(), List.of())),
                "seqEnd");
        assertMalformed(
                frameOf(Series.of("m", Labels.of("__name__", "n"), MetricKind.GAUGE, List.of())),
                "series \"m\": __name__ belongs");
        assertMalformed(frameOf(Series.of("m", Labels.of("", "x"), MetricKind.GAUGE, List.of())), "label has no name");
        assertMalformed(
                frameOf(Series.of("m", Labels.EMPTY, MetricKind.GAUGE, List.of(Sample.of(1L << 60, 1)))),
                "is it in milliseconds?");
        assertMalformed(frameOf(histogram(5, 1, 2, 1, 4)), "bounds must be numbers, and rise");
        assertMalformed(frameOf(histogram(5, 1, 4, 2, 3)), "must be cumulative");
        assertMalformed(frameOf(histogram(5, Double.POSITIVE_INFINITY, 4)), "count must equal");
    }

    @Test
    void onlyALogMessageMayHoldBytesThatAreNotUtf8() throws Exception {
        Text.Reader broken = new Text.Reader(ByteBuffer.wrap(new byte[] {'a', -1}), 0, 2);
        MessageBuilder message = new MessageBuilder();
        BatchSchema.Batch.Builder root = message.initRoot(BatchSchema.Batch.factory);
        root.setAgentId("a");
        root.setBootId("b");
        BatchSchema.LogRecord.Builder log = root.initLogs(1).get(0);
        log.setMessage(broken);
        assertThat(Frames.decode(Frames.wrap(0, serialize(message, false)), Limits.DEFAULT)
                        .logs()
                        .get(0)
                        .message())
                .isEqualTo("a\uFFFD");
        log.setTarget(broken);
        assertMalformed(Frames.wrap(0, serialize(message, false)), "not valid UTF-8");
    }

    @ParameterizedTest
    @EnumSource(Limit.class)
    void eachLimitRefusesByName(Limit tight) {
        ToIntFunction<Limit> of = limit -> limit == tight ? 1 : limit.of(Limits.DEFAULT);
        Limits limits = new Limits(
                of.applyAsInt(Limit.FRAME_BYTES),
                of.applyAsInt(Limit.DECOMPRESSED_BYTES),
                of.applyAsInt(Limit.SERIES_PER_BATCH),
                of.applyAsInt(Limit.SAMPLES_PER_SERIES),
                of.applyAsInt(Limit.BUCKETS_PER_SAMPLE),
                of.applyAsInt(Limit.LABELS_PER_SERIES),
                of.applyAsInt(Limit.LABEL_KEY_BYTES),
                of.applyAsInt(Limit.LABEL_VALUE_BYTES),
                of.applyAsInt(Limit.MESSAGE_BYTES),
                of.applyAsInt(Limit.LOGS_PER_BATCH),
                of.applyAsInt(Limit.ALERTS_PER_BATCH),
                Duration.ZERO);
        assertRefused(Frames.encode(FULL), limits, InvalidBatchException.Kind.OVER_LIMIT, "limits." + tight.key());
    }

    @Test
    void smallFramesThatStandForHugeBatchesAreRefused() {
        byte[] zeroRuns = new byte[40_000];
        for (int i = 1; i < zeroRuns.length; i += 2) {
            zeroRuns[i] = -1;
        }
        Series wordy = Series.of(
                "m", Labels.of("text", "x".repeat(4000), "more", "y".repeat(4000)), MetricKind.GAUGE, List.of());
        for (byte[] frame : List.of(
                Frames.wrap(Frames.ZSTD, Zstd.compress(new byte[40 << 20])),
                Frames.wrap(Frames.PACKED, zeroRuns),
                Frames.encode(
                        new Batch(KEY, Labels.EMPTY, Collections.nCopies(40_000, wordy), List.of(), List.of())))) {
            assertRefused(frame, Limits.DEFAULT, InvalidBatchException.Kind.OVER_LIMIT, "limits.decompressed_bytes");
        }
    }

    @Test
    void rowsAreBoundedHoweverTheyMultiply() {
        List<Sample> daily = LongStream.range(0, 90_000)
                .mapToObj(day -> Sample.of(-day * 86_400_000, 1))
                .toList();
        assertRefused(
                frameOf(Series.of("m", Labels.of("text", "x".repeat(4000)), MetricKind.GAUGE, daily)),
                Limits.DEFAULT,
                InvalidBatchException.Kind.OVER_LIMIT,
                "for each series and day");
        List<HistogramSample> everNewBounds = IntStream.range(0, 60_000)
                .mapToObj(i -> new HistogramSample(i, List.of(new HistogramSample.Bucket(i, 0)), 0, 0, true))
                .toList();
        assertRefused(
                frameOf(HISTOGRAM.withHistograms(everNewBounds, List.of())),
                Limits.DEFAULT,
                InvalidBatchException.Kind.OVER_LIMIT,
                "limits.series_per_batch");
    }

    /** Whatever ingest accepts, the job must be able to read and to write again. */
    @Test
    void aMutatedMessageIsRefusedOrValid() throws Exception {
        Random random = new Random(20_261_221);
        int refused = 0;
        for (int round = 0; round < 20_000; round++) {
            boolean packs = round % 4 == 0;
            byte[] message = packs ? packed(FULL) : BatchWriter.write(FULL);
            for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
                message[random.nextInt(message.length)] = (byte) random.nextInt(256);
            }
            Batch batch;
            try {
                batch = Frames.decode(Frames.wrap(packs ? Frames.PACKED : 0, message), Limits.DEFAULT);
            } catch (InvalidBatchException e) {
                assertThat(e.getMessage()).isNotBlank().doesNotContain("\n");
                refused++;
                continue;
            }
            assertThat(BatchContent.hash(Frames.decode(Frames.wrap(0, BatchWriter.write(batch)), Limits.CEILING)))
                    .isEqualTo(BatchContent.hash(batch));
        }
        assertThat(refused).isBetween(1000, 19_000);
    }
}
