package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.wire.Exemplar;
import io.tarn.wire.HistogramSample;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Temporality;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Replays what Grafana's Prometheus data source sends, against the tail and then against the tables. */
class GrafanaIT {
    private static final long END = System.currentTimeMillis() / 60_000 * 60;
    private static final long START = END - 600;
    private static final String ODD = "x' OR '1'='1\" \\ {0} %_\n";

    private static Stack stack;
    private static Tenant tenant;

    @BeforeAll
    static void load() throws Exception {
        stack = Stack.shared();
        tenant = stack.tenant("graf'ana");
        List<Sample> samples = LongStream.rangeClosed(-20, 40)
                .mapToObj(i -> Sample.of((START + 15 * i) * 1000, 1000 + 30.0 * i))
                .toList();
        List<HistogramSample> increments = samples.stream()
                .map(sample -> new HistogramSample(
                        sample.timeMillis(),
                        List.of(new HistogramSample.Bucket(0.5, 1), new HistogramSample.Bucket(1, 3)),
                        4,
                        3,
                        false))
                .toList();
        tenant.store(Tenant.batch(
                1,
                new Series(
                        "requests_total",
                        Labels.of("job", "api", "service.name", "shop"),
                        MetricKind.COUNTER,
                        "",
                        "Requests.",
                        Temporality.CUMULATIVE,
                        1,
                        samples,
                        List.of(),
                        List.of(new Exemplar(END * 1000 - 500, 1, Labels.of("trace_id", "abc")))),
                Series.of("requests_total", Labels.of("job", ODD), MetricKind.UNKNOWN, samples),
                Series.of(
                        "retired",
                        Labels.of("job", "old"),
                        MetricKind.UNKNOWN,
                        List.of(Sample.of((START - 3 * 86_400) * 1000, 1))),
                new Series(
                        "wait_seconds",
                        Labels.of("job", "api"),
                        MetricKind.HISTOGRAM,
                        "seconds",
                        "Waits.",
                        Temporality.DELTA,
                        1,
                        List.of(),
                        increments,
                        List.of())));
        stack.tenant("other")
                .store(Tenant.batch(1, Series.of("secret", Labels.of("job", "hidden"), MetricKind.GAUGE, samples)));
    }

    private static List<String> texts(Answer answer) {
        return answer.data()
                .valueStream()
                .map(item -> item.isTextual() ? item.asText() : item.toString())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "lake"})
    void everyCallIsAnswered(String source) throws Exception {
        if (source.equals("lake")) {
            stack.flush();
        }
        startUp();
        panels(source);
        editor(source);
        history(source);
    }

    private void startUp() throws Exception {
        assertThat(tenant.post("/api/v1/query", "query", "1+1", "time", 4)
                        .data()
                        .path("result"))
                .hasToString("[4,\"2\"]");
        assertThat(tenant.get("/api/v1/status/buildinfo").data().has("features"))
                .isFalse();
        assertThat(tenant.get("/api/v1/rules").data()).hasToString("{\"groups\":[]}");
        assertThat(tenant.post("/api/v1/query_exemplars", "query", "test", "start", START * 1000, "end", END * 1000)
                        .data())
                .isEmpty();
    }

    private void panels(String source) throws Exception {
        Answer panel = tenant.post(
                "/api/v1/query_range?stats=all&source=" + source,
                "query",
                "sum(rate(requests_total[1m15s]))",
                "start",
                START,
                "end",
                END,
                "step",
                "60.0",
                "timeout",
                "60s");
        assertThat(panel.headers().firstValue("Content-Encoding")).contains("gzip");
        assertThat(panel.points().values()).hasSize(11).allSatisfy(value -> assertThat(value)
                .isCloseTo(4, within(1e-12)));
        assertThat(tenant.post(
                                "/api/v1/query_range",
                                "query",
                                "count(requests_total)",
                                "start",
                                END - 110,
                                "end",
                                END,
                                "step",
                                0.01,
                                "source",
                                source)
                        .points())
                .hasSize(11_001);
        assertThat(tenant.query("histogram_quantile(0.5, rate(wait_seconds_bucket[1m]))", END * 1000, source)
                        .value())
                .isEqualTo(0.75);
        assertThat(tenant.query("increase(wait_seconds_count[1m])", END * 1000 + 123, source)
                        .value())
                .isEqualTo(16);
        String odd = new ObjectMapper().writeValueAsString(ODD);
        assertThat(tenant.query(
                                "count by (" + odd + ", job) (requests_total{job=" + odd + ", " + odd + "!~'.*y.*'})",
                                END * 1000,
                                source)
                        .points())
                .containsExactly(entry(Labels.of("job", ODD) + "@" + END * 1000, 1.0));
        assertThat(tenant.post(
                                "/api/v1/query_exemplars",
                                "query",
                                "sum(rate(requests_total[1m]))",
                                "start",
                                START,
                                "end",
                                END,
                                "source",
                                source)
                        .data())
                .hasToString(
                        "[{\"seriesLabels\":{\"__name__\":\"requests_total\",\"job\":\"api\",\"service.name\":\"shop\"},\"exemplars\":[{\"labels\":{\"trace_id\":\"abc\"},\"value\":\"1\",\"timestamp\":"
                                + new ObjectMapper().readTree((END - 1) + ".5") + "}]}]");
        Answer mistake = tenant.post("/api/v1/query", "query", "sum(");
        assertThat(mistake.status() + " " + mistake.json().path("errorType").asText())
                .isEqualTo("400 bad_data");
    }

    private void editor(String source) throws Exception {
        assertThat(texts(tenant.post("/api/v1/labels", "start", START, "end", END, "limit", 40_000, "source", source)))
                .containsExactly("__name__", "job", "le", "service.name");
        assertThat(texts(tenant.get(
                        "/api/v1/label/__name__/values", "start", START, "end", END, "limit", 0, "source", source)))
                .containsExactly("requests_total", "wait_seconds_bucket", "wait_seconds_count", "wait_seconds_sum");
        assertThat(texts(tenant.get("/api/v1/label/job/values", "match[]", "{__name__=~'re.*'}", "source", source)))
                .containsExactly("api", "old", ODD);
        assertThat(texts(tenant.get("/api/v1/label/U__service_2e_name/values", "source", source)))
                .containsExactly("shop");
        assertThat(texts(
                        tenant.post("/api/v1/series", "match[]", "retired", "match[]", "{le='1.0'}", "source", source)))
                .containsExactly(
                        "{\"__name__\":\"retired\",\"job\":\"old\"}",
                        "{\"__name__\":\"wait_seconds_bucket\",\"job\":\"api\",\"le\":\"1.0\"}");
        assertThat(texts(tenant.post(
                        "/api/v1/series",
                        "match[]",
                        "{__name__!=''}",
                        "start",
                        END + 1,
                        "end",
                        END + 2,
                        "source",
                        source)))
                .isEmpty();
        Answer cut = tenant.post(
                "/api/v1/series",
                "match[]",
                "{__name__!=''}",
                "start",
                START,
                "end",
                END,
                "limit",
                2,
                "source",
                source);
        assertThat(texts(cut)).hasSize(2);
        assertThat(cut.json().path("warnings")).hasToString("[\"results truncated due to limit\"]");
        assertThat(tenant.get("/api/v1/metadata", "limit", 40_000, "source", source)
                        .data())
                .hasToString(
                        "{\"requests_total\":[{\"type\":\"counter\",\"help\":\"Requests.\",\"unit\":\"\"}],\"wait_seconds\":[{\"type\":\"histogram\",\"help\":\"Waits.\",\"unit\":\"seconds\"}]}");
    }

    private void history(String source) throws Exception {
        JsonNode history = tenant.get(
                        "/admin/metrics/history",
                        "metric",
                        "wait_seconds",
                        "from",
                        Instant.ofEpochSecond(END - 15),
                        "to",
                        END * 1000,
                        "source",
                        source)
                .json();
        assertThat(Stream.of("metric", "from_ms", "to_ms", "row_count", "limit")
                        .map(field -> history.path(field).asText()))
                .containsExactly("wait_seconds", "" + (END - 15) * 1000, "" + END * 1000, "5", "10000");
        assertThat(history.path("samples")
                        .valueStream()
                        .map(sample -> sample.path("kind").asText() + "=" + sample.path("value")))
                .containsExactly(
                        "histogram_bucket=4",
                        "histogram_bucket=1",
                        "histogram_bucket=3",
                        "histogram_count=4",
                        "histogram_sum=3");
        assertThat(tenant.get("/admin/metrics/history", "metric", "requests_total", "limit", 1, "source", source)
                        .json()
                        .path("samples"))
                .hasToString(
                        "[{\"ts_ms\":" + (START - 300) * 1000
                                + ",\"labels\":{\"__name__\":\"requests_total\",\"job\":\"api\",\"service.name\":\"shop\"},\"value\":400,\"kind\":\"counter\"}]");
        assertThat(tenant.get("/admin/metrics/history", "metric", "m", "limit", 100_001)
                        .status())
                .isEqualTo(400);
    }

    @Test
    void whatExplainPrintsRunsInTrino() throws Exception {
        Tenant own = stack.tenant("explain");
        own.store(Tenant.batch(
                1,
                Series.of(
                        "m", Labels.of("a", ODD), MetricKind.GAUGE, List.of(Sample.of(1000, 2), Sample.of(2000, 3)))));
        stack.flush();
        String printed = stack.tarn(
                        "explain",
                        "sum(sum_over_time(m{a=~'x.*'}[1m]))",
                        "--time",
                        "2",
                        "--source",
                        "lake",
                        "--tenant",
                        "explain")
                .text();
        assertThat(printed).startsWith("-- scan sum by () of sum_over_time");
        assertThat(stack.tarn("sql", printed, "--format", "json").text()).contains("\"millis\":[2000],\"value\":[5.0]");
    }
}
