package io.tarn.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.config.TarnConfig;
import io.tarn.ingest.IngestServer;
import io.tarn.ingest.kafka.Topics;
import io.tarn.ingest.remotewrite.Proto;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Labels;
import io.tarn.wire.Limits;
import io.tarn.wire.LogRecord;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Severity;
import io.tarn.wire.frame.Frames;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class IngestIT {
    private static final String VERSION_2 = "application/x-protobuf;proto=io.prometheus.write.v2.Request";

    private static Stack stack;

    @BeforeAll
    static void start() throws Exception {
        stack = Stack.shared();
    }

    private static Batch gauge(long sequence, long time, double value) {
        return Tenant.batch(sequence, Series.of("g", Labels.EMPTY, MetricKind.GAUGE, List.of(Sample.of(time, value))));
    }

    private static void assertRefused(Answer answer, int status, String cause) {
        assertThat(answer.status()).as(answer.body()).isEqualTo(status);
        assertThat(answer.json().path("error").asText()).contains(cause);
    }

    @Test
    void eachStatusOfTheBatchProtocolNamesItsCause() throws Exception {
        Tenant tenant = stack.tenant("statuses");
        Batch batch = gauge(1, 1000, 1);
        assertThat(tenant.send(batch).body())
                .isEqualTo(
                        "{\"status\":\"ok\",\"agent_id\":\"agent\",\"boot_id\":\"boot\",\"seq_start\":1,\"seq_end\":1,\"duplicate\":false}");
        assertThat(tenant.store(batch)).isTrue();
        assertThat(stack.tenant("statuses-2").store(batch)).isFalse();
        assertRefused(tenant.send(gauge(1, 1000, 2)), 409, "other content");
        assertRefused(tenant.send(batch, "X-Lightmetrics-Seq-End", "2"), 400, "but the frame says 1");
        assertRefused(tenant.send(batch, "Content-Encoding", "gzip"), 400, "Content-Encoding");
        assertRefused(tenant.send(batch.key(), new byte[100]), 400, "magic");
        assertRefused(tenant.send(batch.key(), new byte[Limits.DEFAULT.frameBytes() + 1]), 413, "limits.frame_bytes");
        assertRefused(tenant.send(gauge(2, System.currentTimeMillis() + 3_600_000, 1)), 413, "limits.future_skew");
        assertRefused(stack.tenant("a/b").send(batch), 400, "X-Scope-OrgID");
        stack.flush();
        assertThat(stack.sql("SELECT count(*), sum(value) FROM samples WHERE tenant = 'statuses'"))
                .containsExactly("1,1.0");
    }

    @Test
    void aTokenIsBoundToItsAgentAndTenant() throws Exception {
        String hash =
                HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest("secret".getBytes(UTF_8)));
        Files.writeString(
                stack.folder.resolve("tokens.toml"),
                "[[token]]\nsha256 = '" + hash + "'\ntenant = 'owner'\nagent = 'agent'");
        try (IngestServer ingest =
                new IngestServer(stack.config("ingest.listen = '127.0.0.1:0'\ningest.tokens_file = 'tokens.toml'"))) {
            Tenant owner = new Tenant("owner", ingest.port(), 0);
            Batch batch = gauge(1, 1, 1);
            assertRefused(owner.send(batch), 401, "Bearer");
            assertRefused(owner.write(new byte[1]), 401, "Bearer");
            assertRefused(
                    owner.send(batch, "Authorization", "Bearer secret", "X-Lightmetrics-Agent", "other"), 403, "agent");
            assertRefused(
                    new Tenant("other", ingest.port(), 0).send(batch, "Authorization", "Bearer secret"), 403, "tenant");
            assertThat(owner.send(batch, "Authorization", "Bearer secret").status())
                    .isEqualTo(200);
        }
    }

    @Test
    void aTopicThatCannotTakeTheLargestFrameIsRefused() throws Exception {
        TarnConfig config = stack.config("kafka.topic = 'made-by-hand'");
        try (Admin admin = Admin.create(config.kafka().clientProperties())) {
            admin.createTopics(List.of(new NewTopic("made-by-hand", 1, (short) 1)))
                    .all()
                    .get();
            Stack.eventually(() -> admin.listTopics().names().get().contains("made-by-hand"));
        }
        assertThatThrownBy(() -> Topics.ensure(config))
                .hasMessageContainingAll("max.message.bytes", "limits.frame_bytes");
    }

    @Test
    void aFrameOfTheLargestSizeReachesTheTables() throws Exception {
        Random random = new Random(1);
        List<LogRecord> logs = IntStream.range(0, 38)
                .mapToObj(i -> new LogRecord(
                        i,
                        Severity.INFO,
                        "",
                        new String(
                                random.ints(Limits.DEFAULT.messageBytes(), 32, 127)
                                        .toArray(),
                                0,
                                Limits.DEFAULT.messageBytes()),
                        Labels.EMPTY))
                .toList();
        Batch batch = new Batch(new BatchKey("agent", "boot", 0, 0), Labels.EMPTY, List.of(), logs, List.of());
        assertThat(Frames.encode(batch).length)
                .isBetween(Limits.DEFAULT.frameBytes() / 100 * 95, Limits.DEFAULT.frameBytes());
        stack.tenant("large").store(batch);
        stack.flush();
        assertThat(stack.sql("SELECT count(*), min(length(message)) FROM logs WHERE tenant = 'large'"))
                .containsExactly("38,262144");
    }

    @Test
    void remoteWriteStoresAllButNativeHistogramsAndViewsShowNoRepeatOrMarker() throws Exception {
        Tenant tenant = stack.tenant("remote");
        Labels labels = Labels.of("__name__", "v1", "path", "it's \"é\"");
        byte[] first = new Proto()
                .message(
                        1,
                        Proto.series(
                                labels,
                                List.of(Sample.of(1000, 1), Sample.of(2000, Double.NaN), Sample.staleMarker(3000))))
                .toBody();
        assertThat(tenant.write(first).status()).isEqualTo(204);
        assertThat(tenant.write(first).status()).isEqualTo(204);
        assertThat(tenant.write(new Proto()
                                .message(1, Proto.series(labels, List.of(Sample.of(1000, 5))))
                                .toBody())
                        .status())
                .isEqualTo(204);
        Answer partial = tenant.write(
                Proto.symbols("__name__", "v2", "native", "Help.")
                        .message(5, new Proto().references(1, 1, 3).message(3, new Proto()))
                        .message(
                                5,
                                new Proto()
                                        .references(1, 1, 2)
                                        .message(2, Proto.sample(Sample.of(1000, 7)))
                                        .message(5, new Proto().number(1, 2).number(3, 4)))
                        .toBody(),
                "Content-Type",
                VERSION_2);
        assertRefused(partial, 400, "native histograms are not stored: left out 1, the first of series \"native\"");
        assertThat(partial.headers().firstValue("X-Prometheus-Remote-Write-Samples-Written"))
                .contains("1");
        Answer unsupported = tenant.write(first, "Content-Type", "application/json");
        assertRefused(unsupported, 415, "Content-Type");
        assertThat(unsupported.headers().firstValue("X-Prometheus-Remote-Write-Histograms-Written"))
                .contains("0");
        stack.flush();

        assertThat(stack.tarn(
                                "sql",
                                "SELECT metric, element_at(labels, 'path') AS path, time, value FROM metrics ORDER BY 1, 3",
                                "--format",
                                "csv",
                                "--tenant",
                                "remote")
                        .text())
                .isEqualTo("""
                        metric,path,time,value
                        v1,"it's ""é\"\"",1970-01-01 00:00:01.000000 UTC,5.0
                        v1,"it's ""é\"\"",1970-01-01 00:00:02.000000 UTC,NaN
                        v2,,1970-01-01 00:00:01.000000 UTC,7.0
                        """);
        assertThat(stack.sql("SELECT count(*) FROM samples WHERE tenant = 'remote'"))
                .containsExactly("5");
        assertThat(stack.sql("SELECT metric, kind, help FROM metadata WHERE tenant = 'remote'"))
                .containsExactly("v2,gauge,Help.");
    }

    @Test
    void aRecordThatBypassedIngestIsQuarantinedAndStopsNothing() throws Exception {
        Tenant tenant = stack.tenant("junk");
        tenant.store(gauge(1, 1000, 1));
        try (OtherReplica otherReplica = new OtherReplica(stack)) {
            otherReplica.appendJunk("junk", "not a frame");
            otherReplica.append("junk", gauge(1, 1000, 9));
        }
        tenant.store(gauge(2, 2000, 2));
        assertThat(tenant.query("sum_over_time(g[1m])", 2000, "auto").value()).isEqualTo(3);
        stack.flush();
        assertThat(tenant.query("sum_over_time(g[1m])", 2000, "lake").value()).isEqualTo(3);
        assertThat(
                        stack.sql(
                                "SELECT reason, payload = to_utf8('not a frame') FROM quarantine WHERE tenant = 'junk' ORDER BY kafka_offset"))
                .containsExactly("malformed,true", "conflict,false");
    }

    @Test
    void whileKafkaIsDownNothingIsAcknowledged() throws Exception {
        Tenant tenant = stack.tenant("no-kafka");
        tenant.store(gauge(1, 1000, 1));
        stack.whilePaused("kafka", () -> {
            Answer answer = tenant.send(gauge(2, 2000, 1));
            assertRefused(answer, 503, "Kafka");
            assertThat(answer.headers().firstValue("Retry-After")).isPresent();
            assertThat(tenant.query("g", 1000, "auto")
                            .json()
                            .path("warnings")
                            .path(0)
                            .asText())
                    .startsWith("the newest data may be missing");
        });
        Stack.eventually(() -> tenant.send(gauge(2, 2000, 1)).status() == 200);
        stack.flush();
        assertThat(stack.sql("SELECT count(*) FROM samples WHERE tenant = 'no-kafka'"))
                .containsExactly("2");
        Stack.eventually(() -> tenant.get("/-/ready").status() == 200);
    }
}
