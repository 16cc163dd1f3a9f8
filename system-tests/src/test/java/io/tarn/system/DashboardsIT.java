package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.wire.Labels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The dashboards' routes, and {@code tarn dashboards}. */
class DashboardsIT {
    private static Stack stack;
    private static Tenant tenant;

    @TempDir
    Path folder;

    @BeforeAll
    static void send() throws Exception {
        stack = Stack.shared();
        tenant = stack.tenant("dashboards");
        new SmallFleet(tenant).gauge("pressure", 1);
    }

    private static Answer dataset(String dashboard, String id, Object... parameters) throws Exception {
        return tenant.get("/api/v1/dashboards/" + dashboard + "/datasets/" + id, parameters);
    }

    @Test
    void aVariableIsAValueAndNoPartOfTheQuery() throws Exception {
        assertThat(dataset("live", "value", "metric", "many", "host", SmallFleet.MARKUP)
                        .data()
                        .path("total")
                        .asInt())
                .isEqualTo(60);
        for (String host : List.of(".*", "x\"} or up{a=\"", "$metric\\", "a\nb")) {
            assertThat(dataset("live", "value", "host", host).data().path("rows"))
                    .as(host)
                    .isEmpty();
        }
    }

    /** It has two sources, and reported for five minutes, between two steps of a long range. */
    @Test
    void aHostCountsOnceAndItsSilenceIsNoLoad() throws Exception {
        Tenant twice = stack.tenant("dashboards-twice");
        SmallFleet fleet = new SmallFleet(twice);
        long last = fleet.start / 1000 / 3600 * 3600 - 2400;
        long[] seconds = LongStream.rangeClosed(last - 300, last).toArray();
        fleet.host("one", Labels.of("host", "both", "job", "agent"), 0.25, seconds);
        fleet.host("other", Labels.of("host", "both", "job", "node", "instance", "both:9100"), 0.25, seconds);
        String routes = "/api/v1/dashboards/";
        Object[] then = {"host", "both", "from", (last - 600) * 1000, "to", last * 1000};

        assertThat(twice.get(routes + "host/datasets/cores", then)
                        .data()
                        .at("/rows/0/value")
                        .asInt())
                .isOne();
        assertThat(twice.get(routes + "live/datasets/network", then).data().path("rows"))
                .singleElement()
                .satisfies(row -> assertThat(row.path("value").asDouble()).isCloseTo(1024, within(1e-3)));
        for (String range : List.of("2h", "7d")) {

            JsonNode data = twice.get(
                            routes + "fleet/datasets/hosts",
                            "range",
                            range,
                            "to",
                            (last + 900) * 1000,
                            "statistic",
                            "max")
                    .data();
            JsonNode rows = data.path("rows");
            assertThat(rows.findValuesAsText("host")).containsOnlyOnce("both");
            JsonNode row = rows.valueStream()
                    .filter(found -> found.path("host").asText().equals("both"))
                    .findFirst()
                    .orElseThrow();
            assertThat(row.path("last_seen").asLong())
                    .as(range)
                    .isBetween(last * 1000 - data.path("step").asLong(), last * 1000);
            assertThat(row.path("state").asText()).isEqualTo("lost");
            assertThat(row.path("cpu_statistic").asDouble()).as(range).isCloseTo(0.25, within(1e-6));
        }
    }

    @Test
    void sendersAreCounted() throws Exception {
        assertThat(dataset("host", "agent", "host", "web-1")
                        .data()
                        .at("/rows/0")
                        .toString())
                .contains("\"protocol\":\"batch\"", "\"batches\":3,", "\"logs\":2,", "\"alerts\":1,", "\"refused\":0");
        assertThat(dataset("host", "uploads", "host", "web-1")
                        .data()
                        .path("rows")
                        .findValuesAsText("logs"))
                .containsExactly("0", "2", "0");
    }

    @Test
    void mistakesAreNamed() throws Exception {
        assertThat(List.of(
                        dataset("none", "x"),
                        dataset("fleet", "none"),
                        dataset("host", "cpu"),
                        dataset("fleet", "hosts", "statistic", "mode"),
                        dataset("fleet", "hosts", "from", "2026-01-02T00:00:00Z", "to", "2026-01-01T00:00:00Z")))
                .zipSatisfy(
                        List.of(
                                "404 there is no dashboard",
                                "404 there is no dataset",
                                "400 it is missing",
                                "400 one of mean",
                                "400 after from"),
                        (answer, expected) -> {
                            assertThat("" + answer.status()).isEqualTo(expected.substring(0, 3));
                            assertThat(answer.body()).contains(expected.substring(4));
                        });
    }

    @Test
    void exportedQueriesRun() throws Exception {
        assertThat(stack.tarn("dashboards", "export", "--out", folder.toString())
                        .text())
                .contains(
                        "host: 6 panels in",
                        "left out uploads: a block of the type recent_uploads",
                        "logs: no metric panels");
        for (String id : List.of("fleet", "host", "live")) {
            JsonNode dashboard =
                    new ObjectMapper().readTree(folder.resolve(id + ".json").toFile());
            assertThat(dashboard.findValuesAsText("expr")).isNotEmpty().allSatisfy(query -> assertThat(tenant.post(
                                    "/api/v1/query",
                                    "query",
                                    query.replace("$__rate_interval", "2m")
                                            .replace("$host", "web-1")
                                            .replace("$metric", "node_load1"))
                            .status())
                    .as(query)
                    .isEqualTo(200));
        }
    }

    @Test
    void checkReadsTheExampleAndRefusesBadPromql() throws Exception {
        Path example = Peers.HOME.resolve("examples/dashboards.d/llm.toml");
        assertThat(Command.run(Command.tarn("dashboards", "check", example)).text())
                .endsWith("query, usage, llm\n");

        Files.writeString(
                folder.resolve("bad.toml"), Files.readString(example).replaceFirst("increase\\(", "increse("));
        Command refused = Command.run(Command.tarn("dashboards", "check", folder));
        assertThat(refused.status()).isNotZero();
        assertThat(refused.errors())
                .containsPattern("bad.toml:\\d+: datasets.query is no valid PromQL")
                .contains("increse");
    }
}
