package io.tarn.agent.queue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.agent.Rig;
import io.tarn.wire.Alert;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Severity;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiskQueueTest {
    private Rig rig;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        rig = new Rig(folder);
        restart();
    }

    @AfterEach
    void stop() throws IOException {
        rig.close();
    }

    /** It holds 16 small batches. */
    private void restart() throws IOException {
        rig.start("queue.max_bytes = 65536");
    }

    private void log(Severity severity, String message) throws InterruptedException {
        rig.outbox.logs(
                List.of(new LogRecord(1, severity, "app", message, Labels.EMPTY)), "place", message.getBytes(UTF_8));
    }

    private String place() throws IOException {
        return new String(rig.queue.state("place").orElseThrow().readAllBytes(), UTF_8);
    }

    private List<Path> files(String name) throws IOException {
        try (Stream<Path> files = Files.list(rig.folder.resolve("state").resolve(name))) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {401, 403, 404, 429, 500, 503})
    void aBatchLeavesOnlyWhenItIsAcknowledged(int status) throws Exception {
        List<BatchKey> keys = new CopyOnWriteArrayList<>();
        log(Severity.INFO, "a");
        rig.status = batch -> keys.add(batch.key()) && keys.size() == 1 ? status : 200;
        assertThat(rig.uploader.drain().orElseThrow().reason()).contains("answered " + status + ": as planned");
        restart();
        assertThat(rig.drainMessages()).containsExactly("a");
        assertThat(keys).containsExactly(keys.get(0), keys.get(0));
        assertThat(files("queue")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {400, 409, 413})
    void aRefusedBatchIsSetAsideAndCanBeSentAgain(int status) throws Exception {
        log(Severity.INFO, "bad");
        log(Severity.INFO, "good");
        rig.status = batch -> batch.logs().get(0).message().equals("bad") ? status : 200;
        assertThat(rig.drainMessages()).containsExactly("good");
        assertThat(rig.said).singleElement().asString().contains("set aside", "as planned");
        rig.status = batch -> 200;
        restart();
        assertThat(rig.queue.retryRefused()).isOne();
        assertThat(rig.drainMessages()).containsExactly("bad");
    }

    @Test
    void batchesFromBeforeAChangeOfIdGoUnderTheNewOne() throws Exception {
        log(Severity.INFO, "a");
        rig.id = "web-2";
        restart();
        rig.status = batch -> batch.key().agentId().equals("web-2") ? 200 : 403;
        assertThat(rig.drainMessages()).containsExactly("a");
    }

    @Test
    void aCommitThatFailsLeavesNothingBehind() throws Exception {
        Path obstacle = Files.createDirectories(rig.folder.resolve("state/ledger.tmp/in the way"));
        assertThatThrownBy(() -> log(Severity.INFO, "a")).isInstanceOf(UncheckedIOException.class);
        Files.delete(obstacle);
        Files.delete(obstacle.getParent());
        metric();
        log(Severity.INFO, "a");
        restart();
        assertThat(rig.drainMessages()).containsExactly("a");
    }

    @Test
    void whatIsSetAsideIsBounded() throws Exception {
        rig.status = batch -> 400;
        for (int i = 0; i < 10; i++) {
            log(Severity.INFO, "bad");
        }
        rig.drain();
        assertThat(files("refused")).hasSize(4);
        assertThat(rig.queue.figures().dropped()).containsEntry(Priority.LOGS, 6L);
    }

    @Test
    void aCrashBeforeTheLedgerLeavesNeitherBatchNorPosition() throws Exception {
        log(Severity.INFO, "a");
        Path ledger = rig.folder.resolve("state/ledger");
        byte[] before = Files.readAllBytes(ledger);
        log(Severity.INFO, "b");
        Files.write(ledger, before);
        Files.writeString(rig.folder.resolve("state/queue/000000000000000003.logs.tmp"), "TARN");
        restart();
        assertThat(place()).isEqualTo("a");
        assertThat(rig.drainMessages()).containsExactly("a");
        assertThat(files("queue")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 9, 60})
    void aTornBatchBlocksNoOther(int keptBytes) throws Exception {
        log(Severity.INFO, "a");
        log(Severity.INFO, "torn");
        Path last = files("queue").get(1);
        Files.write(last, Arrays.copyOf(Files.readAllBytes(last), keptBytes));
        restart();
        log(Severity.INFO, "b");
        assertThat(rig.drainMessages()).containsExactly("a", "b");
        assertThat(rig.said).singleElement().asString().contains("damaged");
    }

    @Test
    void aDamagedLedgerKeepsTheBatches() throws Exception {
        log(Severity.INFO, "a");
        Files.writeString(rig.folder.resolve("state/ledger"), "");
        restart();
        log(Severity.INFO, "b");
        assertThat(rig.drainMessages()).containsExactly("a", "b");
    }

    @Test
    void aNewerFormatIsLeftAlone() throws Exception {
        Path ledger = rig.folder.resolve("state/ledger");
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(ledger)).putShort(8, (short) 2);
        CRC32 crc = new CRC32();
        crc.update(bytes.array(), 0, bytes.limit() - 4);
        Files.write(
                ledger, bytes.putInt(bytes.limit() - 4, (int) crc.getValue()).array());
        assertThatThrownBy(this::restart).hasMessageContaining("written by a newer agent");
    }

    @Test
    void aFullQueueDropsTheNewestOrdinaryLogsFirstAndAlertsLast() throws Exception {
        for (int i = 0; i < 20; i++) {
            log(Severity.WARN, "w" + i);
        }
        log(Severity.ERROR, "e");
        for (int i = 0; i < 13; i++) {
            metric();
        }
        assertThat(rig.queue.figures().dropped()).isEqualTo(Map.of(Priority.LOGS, 18L));
        assertThat(rig.drainMessages()).containsExactly("w0", "w1", "e");

        log(Severity.CRITICAL, "c");
        for (int i = 0; i < 20; i++) {
            metric();
        }
        rig.outbox.alerts(List.of(new Alert(1, "hot", Alert.State.FIRING, Labels.EMPTY)), "alerts", new byte[0]);
        List<Batch> kept = rig.drain();
        assertThat(kept).hasSize(16).allMatch(batch -> batch.logs().isEmpty());
        assertThat(kept.get(15).alerts()).hasSize(1);
        restart();
        assertThat(rig.queue.isDropping()).isTrue();
    }

    private void metric() throws InterruptedException {
        rig.outbox.metrics(List.of(Series.of("m", Labels.EMPTY, MetricKind.GAUGE, List.of(Sample.of(1, 1)))));
    }
}
