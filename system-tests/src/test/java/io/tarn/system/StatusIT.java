package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.cli.stack.Ports;
import io.tarn.config.Tier;
import io.tarn.gateway.Gateway;
import io.tarn.wire.Batch;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The status, the metrics, and the alert rules that read them. */
class StatusIT {
    private static final Path RULES = Peers.HOME.resolve("infra/alerts/tarn.rules.yml");

    private static Batch batch(long time, double value) {
        return Tenant.batch(
                1,
                IntStream.range(0, 31)
                        .mapToObj(id -> Series.of(
                                id == 0 ? "narrow" : "wide",
                                Labels.of("id", "" + id),
                                MetricKind.GAUGE,
                                List.of(Sample.of(time, value))))
                        .toArray(Series[]::new));
    }

    private static JsonNode status(Tenant tenant, boolean ownOnly) throws Exception {
        return tenant.get("/api/v1/status/tarn", "tenant_only", ownOnly).data();
    }

    private static Command command(Gateway gateway, String... options) throws Exception {
        return Command.run(
                Command.tarn(Stream.concat(Stream.of("status", "--url", Ports.url(gateway.port())), Stream.of(options))
                        .toArray()));
    }

    @Test
    void theStatusFollowsWhatHappens() throws Exception {
        Stack stack = Stack.shared();
        stack.flush();
        try (Gateway gateway = stack.gateway("gateway.status_cache = '0s'");
                OtherReplica otherReplica = new OtherReplica(stack)) {
            Tenant tenant = stack.tenant("watched").via(gateway);
            JsonNode before = status(tenant, false);
            assertThat(before.at("/lag/records").asInt(-1)).isZero();

            long now = System.currentTimeMillis();
            tenant.store(batch(now, 1));
            for (int value : new int[] {1, 1, 2}) {
                otherReplica.append(tenant.name(), batch(now, value));
            }
            JsonNode waiting = status(tenant, false).path("lag");
            assertThat(waiting.path("records").asInt()).isEqualTo(4);
            assertThat(waiting.path("seconds").asDouble())
                    .isPositive()
                    .isLessThanOrEqualTo((System.currentTimeMillis() - now) / 1e3);

            stack.flush();
            tenant.post("/admin/maintain", "timeout", "4m").data();
            long duplicates = before.at("/job/duplicate_batches").asLong() + 2;
            Stack.eventually(
                    () -> status(tenant, false).at("/job/duplicate_batches").asLong() == duplicates);
            JsonNode all = status(tenant, false);
            assertThat(all.path("problems")).isEmpty();
            assertThat(all.at("/lag/records").asInt(-1)).isZero();
            for (String time : List.of("/lake/last_commit", "/maintenance/last_run")) {
                assertThat(Instant.parse(all.at(time).asText())).as(time).isAfter(Instant.ofEpochMilli(now));
            }
            assertThat(Instant.parse(all.at("/lake/rollups/0/sealed_until").asText())
                            .toEpochMilli())
                    .isGreaterThanOrEqualTo(Tier.MINUTE.floor(now));
            JsonNode samples = all.at("/lake/tables")
                    .valueStream()
                    .filter(table -> table.path("table").asText().equals("samples"))
                    .findFirst()
                    .orElseThrow();
            assertThat(stack.sql("SELECT count(*), sum(record_count) FROM \"samples$files\" WHERE content = 0"))
                    .containsExactly(samples.path("files") + "," + samples.path("rows"));

            JsonNode own = status(tenant, true);
            assertThat(own.at("/cardinality/metrics").findValuesAsText("metric"))
                    .containsExactly("wide", "narrow");
            assertThat(own.at("/cardinality/labels/0").toString())
                    .isEqualTo("{\"tenant\":\"watched\",\"label\":\"id\",\"values\":31}");
            assertThat(own.has("job")
                            || own.path("lake").has("tables")
                            || own.path("lag").has("records"))
                    .isFalse();
            assertThat(tenant.get("/api/v1/status/tsdb", "limit", 1)
                            .data()
                            .path("seriesCountByMetricName")
                            .toString())
                    .isEqualTo("[{\"name\":\"wide\",\"value\":30}]");
            String printed = command(gateway, "--tenant", "watched").text();
            assertThat(printed)
                    .startsWith("Tarn is healthy.")
                    .contains("1 conflict", "31 with data")
                    .containsPattern("watched +wide +30");
            System.out.println(command(gateway).text());

            stack.whilePaused("trino", () -> {
                Command down = command(gateway, "--format", "json");
                assertThat(down.status()).isOne();
                assertThat(down.errors()).isEqualTo("tarn: not healthy: trino_down\n");
                assertThat(new ObjectMapper()
                                .readTree(down.output())
                                .at("/quarantine/stale")
                                .asBoolean())
                        .isTrue();
                assertThat(tenant.get("/metrics").body().lines())
                        .contains("tarn_service_up{service=\"trino\"} 0.0", "tarn_service_up{service=\"kafka\"} 1.0");
            });
        }
    }

    @Test
    void theAlertRulesPassTheirTestsAndReadOnlyMetricsThatExist() throws Exception {
        Path tests = RULES.resolveSibling("tarn.rules.test.yml");
        Command.run(Peers.program("promtool"), "test", "rules", tests.toString())
                .text();
        assertThat(matches("alertname: (\\w+)", tests)).isEqualTo(matches("alert: (\\w+)", RULES));

        Stack stack = Stack.shared();
        try (Gateway gateway = stack.gateway("maintenance.schedule = '0 0 * * *'")) {

            Set<String> served = new TreeSet<>();
            for (int port : List.of(stack.port, gateway.port())) {
                Tenant scraper = new Tenant("default", port, port);
                Stack.eventually(() ->
                        port == stack.port || scraper.get("/metrics").body().contains("tarn_maintenance_due"));
                Path page = Files.writeString(
                        stack.folder.resolve("metrics.txt"),
                        scraper.get("/metrics").body());
                Command.run(new ProcessBuilder("promtool", "check", "metrics").redirectInput(page.toFile()))
                        .text();
                served.addAll(matches("# TYPE (\\w+)", page));
            }
            assertThat(served).containsAll(matches("(tarn_\\w+)", RULES));
        }
    }

    private static Set<String> matches(String pattern, Path file) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(file))
                .results()
                .map(found -> found.group(1))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
