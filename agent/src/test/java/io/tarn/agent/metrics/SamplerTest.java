package io.tarn.agent.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.agent.Rig;
import io.tarn.wire.Batch;
import io.tarn.wire.Exemplar;
import io.tarn.wire.FloatText;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Temporality;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SamplerTest {
    private static final String SCRAPE = "[[scrape]]\njob = 'api'\nurl = 'URL'\nlabels.instance = 'i'\n";

    private Rig rig;
    private Sampler sampler;
    private volatile String page;
    private long now = 1_700_000_000_000L;

    @BeforeEach
    void prepare(@TempDir Path folder) throws IOException {
        rig = new Rig(folder);
        rig.server.createContext("/metrics", exchange -> {
            exchange.getResponseHeaders()
                    .set(
                            "Content-Type",
                            page.contains("# UNIT") ? "application/openmetrics-text; version=1.0.0" : "text/plain");
            Rig.respond(exchange, page.equals("down") ? 503 : 200, page);
        });
    }

    @AfterEach
    void stop() throws IOException {
        rig.close();
    }

    private void start(String toml) throws Exception {
        rig.start(SCRAPE + toml);
        Checks checks = new Checks(rig.settings.checks(), rig.outbox, rig.notices);
        Scraper scraper = new Scraper(rig.settings.scrapes().get(0), rig.settings.hostLabels(), rig.notices);
        checks.keepOnly(Set.of(scraper.labels()), now);
        sampler = new Sampler(scraper, rig.outbox, checks);
    }

    private List<Batch> scrape(String text) throws InterruptedException {
        page = text;
        now += 10_000;
        sampler.sample(now);
        return rig.drain();
    }

    private List<Series> series(String text) throws InterruptedException {
        return scrape(text).stream()
                .flatMap(batch -> batch.series().stream())
                .filter(series -> !series.name().startsWith("scrape_"))
                .toList();
    }

    private static Labels own(Labels labels) {
        return labels.without("job").without("instance");
    }

    private List<String> values(String text) throws InterruptedException {
        return series(text).stream()
                .map(series -> series.name() + own(series.labels()) + " "
                        + (series.samples().get(0).stale()
                                ? "stale"
                                : FloatText.plain(series.samples().get(0).value())))
                .toList();
    }

    private List<String> alerts(String text) throws InterruptedException {
        return scrape(text).stream()
                .flatMap(batch -> batch.alerts().stream())
                .map(alert -> alert.name() + " " + alert.state().label() + " " + own(alert.attributes()))
                .toList();
    }

    @Test
    void aSeriesThatEndsGetsOneStaleMarker() throws Exception {
        start("");
        assertThat(values("a 1\na 9\nb 2\ndated 3 1000\n"))
                .containsExactlyInAnyOrder("a{} 1", "b{} 2", "dated{} 3", "up{} 1");
        assertThat(values("a 4")).containsExactlyInAnyOrder("a{} 4", "b{} stale", "up{} 1");
        assertThat(values("down")).containsExactlyInAnyOrder("a{} stale", "up{} 0");
        assertThat(values("down")).containsExactly("up{} 0");
        assertThat(rig.said).singleElement().asString().contains("the status is 503");
    }

    @Test
    void openMetricsKeepsItsDescriptionsAndEachExemplarOnce() throws Exception {
        start("");
        String text = """
            # TYPE wait_seconds histogram
            # UNIT wait_seconds seconds
            # HELP wait_seconds Waits.
            wait_seconds_bucket{le="1"} 2 # {trace_id="abc"} 0.5 1700000000
            wait_seconds_bucket{le="+Inf"} 3
            wait_seconds_count 3
            # EOF
            """;
        assertThat(series(text).get(0))
                .isEqualTo(new Series(
                        "wait_seconds_bucket",
                        Labels.of("instance", "i", "job", "api", "le", "1.0"),
                        MetricKind.HISTOGRAM,
                        "seconds",
                        "Waits.",
                        Temporality.CUMULATIVE,
                        0,
                        List.of(Sample.of(now, 2)),
                        List.of(),
                        List.of(new Exemplar(1_700_000_000_000L, 0.5, Labels.of("trace_id", "abc")))));
        assertThat(series(text)).hasSize(4).allMatch(series -> series.exemplars()
                .isEmpty());
    }

    @Test
    void rulesKeepAndDropAndGivenLabelsStand() throws Exception {
        start("[[scrape.rule]]\ndrop = 'go_.*'\n[[scrape.rule]]\nlabel = 'path'\nkeep = '|/api'");
        assertThat(values("go_x 1\nago_x{job=\"own\",host=\"h\"} 2\nr{path=\"/api\"} 3\nr{path=\"/api/x\"} 4\n"))
                .containsExactly("ago_x{exported_host=\"h\", exported_job=\"own\"} 2", "r{path=\"/api\"} 3", "up{} 1");
        start("honor_labels = true");
        assertThat(series("a{job=\"own\"} 1").get(0).labels()).isEqualTo(Labels.of("instance", "i", "job", "own"));
    }

    static Stream<Arguments> badPages() {
        return Stream.of(
                Arguments.of("a 1\nb{ 2\n", "line 2: "),
                Arguments.of("a 1\nb 1\nc 1\n", "more than 2 samples"),
                Arguments.of("a 1 99999999999999\n", "in the future"),
                Arguments.of("a{b=\"" + "é".repeat(2049) + "\"} 1\n", "label_value_bytes"),
                Arguments.of("a{b=\"" + "x".repeat(400) + "\"} 1\n", "more than 400 characters"),
                Arguments.of("#" + "x".repeat(70_000), "line 1: longer than"),
                Arguments.of("# TYPE a_bytes gauge\n# UNIT a_bytes bytes\na_bytes 1\n", "# EOF"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("badPages")
    void aBadPageGivesOnlyUpAndItsCause(String text, String cause) throws Exception {
        start("max_samples = 2");
        assertThat(values(text)).containsExactly("up{} 0");
        assertThat(rig.said).singleElement().asString().contains(cause);
    }

    @Test
    void anAlertChangesStateOnceAcrossFailuresAndRestarts() throws Exception {
        String check =
                "[[check]]\nname = 'full'\nmetric = 'free'\ndivide_by = 'size'\nmatch.disk = 'a|b'\nbelow = 0.1\nfor = '20s'\nlabels.team = 'ops'";
        String low = "free{disk=\"a\"} 5\nsize{disk=\"a\"} 100\nfree{disk=\"c\"} 0\nsize{disk=\"c\"} 1\n";
        start(check);
        assertThat(alerts(low)).containsExactly("full pending {disk=\"a\", team=\"ops\", value=\"0.05\"}");
        assertThat(alerts(low)).isEmpty();
        start(check);
        assertThat(alerts(low)).containsExactly("full firing {disk=\"a\", team=\"ops\", value=\"0.05\"}");
        assertThat(alerts("down")).isEmpty();
        start(check);
        assertThat(alerts(low)).isEmpty();
        assertThat(alerts(low.replace("} 5", "} 10"))).containsExactly("full resolved {disk=\"a\", team=\"ops\"}");
        assertThat(alerts(low)).hasSize(1);
        start("");
        assertThat(alerts(low)).containsExactly("full resolved {disk=\"a\", team=\"ops\"}");
    }

    @Test
    void aRateIsUnknownAtFirstAndAllowsForAReset() throws Exception {
        String check = "[[check]]\nname = 'errors'\nmetric = 'n'\nrate = true\nabove = 1";
        start(check);
        assertThat(alerts("n 100")).isEmpty();
        assertThat(alerts("n 30")).containsExactly("errors firing {value=\"3\"}");
        start(check);
        assertThat(alerts("n 30")).isEmpty();
        assertThat(alerts("n 40")).containsExactly("errors resolved {}");
        assertThat(alerts("n 90 " + (now + 10_000))).hasSize(1);
        assertThat(alerts("n 90 " + now)).isEmpty();
    }

    @Test
    void aDropRaisesAnAlertUntilTheQueueHasRoom() throws Exception {
        rig.start("queue.max_bytes = 65536");
        sampler = new Sampler(
                new OwnMetrics(rig.settings, rig.queue, rig.uploader, () -> 0, rig.notices),
                rig.outbox,
                new Checks(List.of(OwnMetrics.DROPS), rig.outbox, rig.notices));
        for (int i = 0; i < 30; i++) {
            sampler.sample(now + i);
        }
        assertThat(alerts("")).containsExactly("agent.queue_dropped firing {severity=\"critical\", value=\"1\"}");
        assertThat(alerts("")).containsExactly("agent.queue_dropped resolved {severity=\"critical\"}");
    }
}
