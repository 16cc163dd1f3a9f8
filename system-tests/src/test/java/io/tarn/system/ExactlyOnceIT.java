package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.wire.Alert;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Severity;
import io.tarn.wire.Temporality;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.iceberg.Table;
import org.junit.jupiter.api.Test;

/** Counts rows in the tables themselves, since the views would hide a repeat. */
class ExactlyOnceIT {
    /** Of the kills that leave the state, each just after another table has committed. */
    private static final int KILLS = Integer.getInteger("once.kills", 1);

    private static final int AGENTS = 4;
    private static final int SAMPLES_PER_BATCH = 20;

    private final AtomicInteger acknowledged = new AtomicInteger();
    private final AtomicBoolean sending = new AtomicBoolean(true);
    private Stack stack;

    private static Batch batch(int number) {
        List<Sample> samples = IntStream.range(0, SAMPLES_PER_BATCH)
                .mapToObj(i -> Sample.of((long) number * SAMPLES_PER_BATCH + i, number))
                .toList();
        Series series = new Series(
                "numbered",
                Labels.of("part", "" + number / 50),
                MetricKind.GAUGE,
                "",
                "",
                Temporality.CUMULATIVE,
                0,
                samples,
                List.of(),
                List.of(new Exemplar(number, number, Labels.EMPTY)));
        // Alerts are rare, so that their table is often idle while the others commit.
        return new Batch(
                new BatchKey("agent-" + number % AGENTS, "boot", number, number),
                Labels.EMPTY,
                List.of(series),
                List.of(new LogRecord(number, Severity.INFO, "", "" + number, Labels.EMPTY)),
                number % 100 == 0
                        ? List.of(new Alert(number, "" + number, Alert.State.FIRING, Labels.EMPTY))
                        : List.of());
    }

    /** Ingest would stop most resends, so some go straight to Kafka, as through a replica that had not heard of them. */
    private Void send() throws Exception {
        Tenant tenant = stack.tenant("once");
        Random random = new Random(42);
        try (OtherReplica otherReplica = new OtherReplica(stack)) {
            while (sending.get()) {
                Batch next = batch(acknowledged.get());
                await().atMost(Duration.ofMinutes(2))
                        .pollDelay(Duration.ofMillis(40))
                        .pollInterval(Duration.ofMillis(200))
                        .ignoreExceptionsInstanceOf(IOException.class)
                        .until(() -> tenant.send(next).status() == 200);
                Batch earlier = batch(random.nextInt(acknowledged.incrementAndGet()));
                switch (random.nextInt(4)) {
                    case 0 -> assertThat(tenant.store(earlier)).isTrue();
                    case 1 -> otherReplica.append(tenant.name(), earlier);
                    default -> {}
                }
            }
        }
        return null;
    }

    /** Returns just as a table has committed, while others may be about to. */
    private void awaitCommit(String table) {
        Path metadata = stack.data.resolve("s3/tarn/warehouse/telemetry/" + table + "/metadata");
        Callable<String> newest = () -> Stream.of(metadata.toFile().list())
                .filter(name -> name.endsWith(".metadata.json"))
                .max(String::compareTo)
                .orElseThrow();
        for (int commits = 0; commits < 2; commits++) {
            String before = await().until(newest, Objects::nonNull);
            await().atMost(Duration.ofMinutes(4))
                    .pollInterval(Duration.ofMillis(5))
                    .until(newest, name -> !name.equals(before));
        }
    }

    @Test
    void everyAcknowledgedRecordIsStoredOnceThroughKillsLostStateAndLostCommits() throws Exception {
        stack = Stack.shared();
        stack.resetSettings("job.checkpoint_interval = '1s'\n");
        FutureTask<Void> sender = new FutureTask<>(this::send);
        new Thread(sender).start();
        try {
            stack.kill("flink");
            for (String table : List.of("exemplars", "samples", "logs_raw").subList(0, KILLS)) {
                awaitCommit(table);
                stack.kill("flink");
            }

            awaitCommit("samples");
            stack.kill("flink");
            stack.loseFlinkState(false);

            awaitCommit("logs_raw");
            stack.kill("flink");
            stack.loseFlinkState(true);

            awaitCommit("samples");
            stack.flush();
        } finally {
            sending.set(false);
            stack.resetSettings("");
            stack.kill("flink");
        }
        // As a restore from backup would, which leaves the checkpoint and the watermarks ahead of the table.
        stack.whilePaused("flink", this::takeBackTwoCommits);
        Stack.eventually(
                () -> Files.readString(stack.data.resolve("logs/flink.log")).contains("The tables have gone back"));
        sender.get();
        stack.flush();

        int batches = acknowledged.get();
        assertThat(batches).isGreaterThan(100);
        assertOnce("samples", "to_unixtime(time) * 1000", batches * SAMPLES_PER_BATCH, batches * SAMPLES_PER_BATCH - 1);
        assertOnce("metrics", "to_unixtime(time) * 1000", batches * SAMPLES_PER_BATCH, batches * SAMPLES_PER_BATCH - 1);
        assertOnce("exemplars", "value", batches, batches - 1);
        assertOnce("logs_raw", "message", batches, batches - 1);
        assertOnce("alerts_raw", "name", (batches + 99) / 100, (batches - 1) / 100 * 100);
        assertThat(stack.sql("SELECT reason FROM quarantine WHERE tenant = 'once'"))
                .isEmpty();
        assertThat(Files.readString(stack.data.resolve("logs/flink.log"))).contains("Resuming from", "No checkpoint");
        System.out.println("Found each of " + batches + " acknowledged batches once");
    }

    private void takeBackTwoCommits() throws IOException {
        try (Lakehouse lakehouse =
                new Lakehouse(new CatalogAccess(stack.config("").catalog()))) {
            Table samples = lakehouse.load(LakeTable.SAMPLES);
            samples.manageSnapshots()
                    .rollbackTo(samples.snapshot(samples.currentSnapshot().parentId())
                            .parentId())
                    .commit();
        }
    }

    private void assertOnce(String table, String number, int rows, int highest) throws SQLException {
        assertThat(stack.sql(
                        "SELECT count(*), count(DISTINCT n), min(n), max(n) FROM (SELECT CAST(%s AS bigint) AS n FROM %s WHERE tenant = 'once')"
                                .formatted(number, table)))
                .as(table)
                .containsExactly(rows + "," + rows + ",0," + highest);
    }
}
