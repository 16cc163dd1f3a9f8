package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.gateway.Gateway;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Drives the console in Chromium. It leaves a picture of each tab in target/screenshots. */
class ConsoleIT {
    private static final List<String> TABS = List.of("fleet", "host", "live", "logs", "health", "query", "usage");
    private static final String HOSTS = "[data-block=hosts] td[data-column=host]";
    private static final String QUERY = "textarea[name=query]";

    private static Browser browser;
    private static Stack stack;
    private static Tenant tenant;
    private static SmallFleet fleet;

    @BeforeAll
    static void start() throws Exception {
        stack = Stack.shared();
        tenant = stack.tenant("console");
        fleet = new SmallFleet(tenant);
        try (OtherReplica kafka = new OtherReplica(stack)) {
            kafka.appendJunk(tenant.name(), "junk");
        }
        stack.flush();
        browser = new Browser();
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
    }

    @BeforeEach
    void widen() throws Exception {
        browser.resize(1360);
        fleet.report();
    }

    @AfterEach
    void nothingWasThrownOrInjected() {
        assertThat(browser.texts("main img, main script, main b b")).isEmpty();
        assertThat(browser.evaluate("window.injected")).isNull();
        assertThat(browser.faults()).isEmpty();
        browser.open("about:blank");
    }

    private static void open(String view) {
        open(tenant, view);
    }

    private static void open(Tenant at, String view) {
        browser.open("http://127.0.0.1:" + at.gatewayPort() + "/?tenant=" + at.name() + "&" + view);
    }

    private static void isIn(String state, String... blocks) {
        for (String block : blocks) {
            browser.has("[data-block='" + block + "'][data-state=" + state + "]");
        }
    }

    @Test
    void fleetSortsSwapsItsModeAndLeadsToAHost() {
        open("");
        browser.shows(HOSTS, SmallFleet.MARKUP, "db-1", "node:9100", "web-1");
        browser.mentions("[data-block=figures]", "Hosts 4", "Busiest CPU 75%", "Mean memory 50%");
        browser.click("[data-block=hosts] th:nth-child(3) button");
        browser.shows("td[data-column=cpu]", "75%", "50%", "25%", "–");
        browser.type("select[name=statistic]", "max");
        browser.mentions("[data-block=hosts] thead", "Memory Memory max");
        browser.reload();
        browser.shows(HOSTS, "db-1", "node:9100", "web-1", SmallFleet.MARKUP);
        browser.shows("td[data-column=memory_statistic]", "90%", "90%", "90%", "–");

        browser.click("button[value=ingest]");
        browser.mentions("[data-block=figures]", "Senders", "Quarantined 1");
        browser.mentions("[data-block=agents] tbody", "web-1 fresh batch");
        assertThat(browser.texts(HOSTS)).isEmpty();
        browser.back();

        browser.click("[data-block=hosts] tbody tr:first-child td[data-column=cpu]");
        browser.mentions("[data-block=identity]", "db-1", "fresh", "Memory 1 GiB");
        assertThat(browser.query()).contains("tab=host", "host=db-1", "tenant=console");
    }

    @Test
    void aHostIsFoundByEitherLabel() {
        open("tab=host&host=web-1");
        isIn("ready", "cpu", "memory", "load");
        isIn("empty", "disks");
        browser.mentions("[data-block=uploads] tbody", "stored");
        browser.mentions("[data-block=alerts]", "firing", "DiskFull");
        browser.mentions("[data-block=logs]", SmallFleet.MARKUP);

        browser.click("input[name=host]");
        browser.press("nod");
        browser.shows(".suggestions li", "node:9100");
        browser.press(Keys.ARROW_DOWN, Keys.ENTER);
        browser.mentions("[data-block=identity]", "node:9100", "CPUs 1");
        isIn("ready", "cpu");
        isIn("empty", "logs");
    }

    @Test
    void liveChartsFollowTheStream() throws Exception {
        open("tab=live&metric=pressure");
        browser.shows(".pulse", "live");
        isIn("empty", "value");
        // So that only the stream can bring it.
        browser.evaluate("[...Array(5000).keys()].forEach(clearInterval)");
        fleet.gauge("pressure", 1234);
        browser.mentions("[data-block=figures]", "Highest 1,234");
        isIn("ready", "value");
        browser.type("[data-block=value] .canvas", Keys.END);
        browser.mentions("[data-block=value] .tooltip", "pressure", "1,234");
    }

    @Test
    void logLinesStayTextAndAreFilteredAndFollowed() throws Exception {
        open("tab=logs&host=web-1");
        browser.click("select[name=severity] option[value=error]");
        browser.shows(".events .message", SmallFleet.MARKUP);
        browser.mentions(
                ".events time",
                DateTimeFormatter.ofPattern("HH:mm:ss.SSS")
                        .withZone(ZoneId.of("Asia/Kolkata"))
                        .format(Instant.ofEpochMilli(fleet.start)));
        browser.type(".events summary", Keys.ENTER);
        browser.mentions(".record", "note " + SmallFleet.MARKUP);

        browser.click("button.tail");
        browser.has("button.tail[aria-pressed=true]");
        browser.shows(".events .message", SmallFleet.MARKUP);
        fleet.error("<script>injected = 1</script>");
        browser.shows(".events .message", "<script>injected = 1</script>", SmallFleet.MARKUP);

        browser.click("button[value=alerts]");
        browser.mentions(".events", "DiskFull");
        browser.click("select[name=state] option[value=resolved]");
        isIn("empty", "alerts");
    }

    @Test
    void olderLinesComeInPages() {
        open("tab=logs&contains=call");
        browser.until(() -> assertThat(browser.texts(".events li")).hasSize(100));
        browser.click("[data-block=logs] button.wide");
        browser.until(() -> assertThat(browser.texts(".events li")).hasSize(SmallFleet.REQUESTS));
        browser.shows("[data-block=logs] button.wide");
    }

    @Test
    void healthShowsThePipeline() {
        open("tab=health");
        browser.mentions("[data-block=services]", "kafka up", "trino up", "flink up");
        browser.mentions("[data-block=tables]", "samples", "rollup_1h");
        browser.mentions("[data-block=rollups]", "1m", "1d");
        browser.mentions("[data-block=ingest]", "Repeats dropped");
        browser.until(() -> assertThat(browser.texts("[data-block=quarantine] tr"))
                .anyMatch(row -> row.matches("malformed [1-9].*")));
    }

    @Test
    void queriesAreCompletedAndShownBesideTheirPlans() {
        open("tab=query");
        browser.type(QUERY, "node_loa");
        browser.shows(".suggestions li", "node_load1");
        browser.press(Keys.ARROW_DOWN, Keys.ENTER, "{host=\"we");
        browser.shows(".suggestions li", "web-1");
        browser.press(Keys.ARROW_DOWN, Keys.TAB, "}", Keys.ENTER);
        browser.mentions(".legend", "node_load1{host=\"web-1\"}");
        browser.click("button[value=table]");
        browser.shows("tbody tr", "node_load1 web-1 0.25");
        browser.click("select[name=source] option[value=lake]");
        browser.mentions(".explanation", "scan instant", "FROM samples");

        browser.type(QUERY, " +", Keys.ENTER);
        isIn("error", "shell.result");
        browser.mentions("[data-block='shell.result'] .note", "Failed", "parse error");

        browser.click("button[value=logql]");
        browser.type(QUERY, Keys.chord(Keys.CONTROL, "a"), "{host=\"web-1\"} |= \"onerror\"", Keys.ENTER);
        browser.shows(".events .message", SmallFleet.MARKUP);
        browser.mentions(".explanation", "up to 500 lines", "FROM logs_raw");

        open("tab=query&shell.language=logql&shell.show=table&"
                + Tenant.form("shell.query", "sum(count_over_time({job=\"requests\"}[1h]))"));
        browser.shows("tbody tr", "" + SmallFleet.REQUESTS);
        browser.mentions(".explanation", "count_over_time of the lines");
    }

    @Test
    void usageAddsUpAndNarrowsToAnOrganisation() {
        open("tab=usage");
        browser.mentions("[data-block=figures]", "Requests 120", "Errors 30", "Error rate 25%", "Mean duration 40 ms");
        browser.shows("[data-block=orgs] tbody tr", "acme 90 0 0% 40 ms", "o'hara 30 30 100% 40 ms");
        isIn("ready", "requests", "tools");
        browser.click("[data-block=orgs] tbody tr:last-child a");
        browser.mentions("[data-block=figures]", "Requests 30");
    }

    @Test
    void absoluteTimesAreTheViewersAndStandInTheUrl() {
        open("tab=fleet");
        browser.click(".range > button");
        browser.evaluate(
                "[document.querySelector('[name=from]').value = '2020-01-01T05:30', document.querySelector('[name=to]').value = '2020-01-01T06:30']");
        browser.click(".range [type=submit]");
        isIn("empty", "hosts");
        assertThat(browser.query()).contains("from=2020-01-01T00:00:00.000Z", "to=2020-01-01T01:00:00.000Z");
        browser.click(".range > button");
        browser.click(".presets [value='15m']");
        isIn("ready", "hosts");
        assertThat(browser.query()).contains("range=15m").doesNotContain("from=");
    }

    @Test
    void aSiteChangesTheTabsWithoutARestart() throws Exception {
        Path file = Files.writeString(stack.data.resolve("dashboards.d/site.toml"), """
                [[dashboards]]
                id = "fleet"
                mode = "override"
                title = "<i>Ours</i>"
                [[dashboards.datasets]]
                id = "busy"
                source = "promql"
                query = "node_load1"
                transforms = [{ op = "filter", where = "p95(points) > 0.3" }, { op = "sort", by = "value" }]
                [[dashboards.blocks]]
                id = "hosts"
                type = "table"
                dataset = "busy"
                columns = [{ value = "host" }, { value = "value", critical = 0.7 }]

                [[dashboards]]
                id = "live"
                mode = "hide"

                [[dashboards]]
                id = "usage"
                mode = "group"
                group = "Billing"
                """);
        try {
            Stack.eventually(() -> tenant.get("/api/v1/dashboards").data().size() == 6);
            open("");
            browser.shows("#tabs > *", "<i>Ours</i>", "Host", "Logs", "Health", "Query", "Billing");
            browser.shows(HOSTS, "node:9100", "db-1");
            browser.shows("td .critical", "0.75");

            Files.writeString(file, "id = 'fleet'\nmode = 'reorder'\norder = 'first'");
            Stack.eventually(() -> !tenant.get("/api/v1/dashboards").warnings().isEmpty());
            browser.reload();
            browser.mentions("#banner", "site.toml:3: order must be a whole number");
            browser.shows(HOSTS, "node:9100", "db-1");
        } finally {
            Files.delete(file);
            Stack.eventually(() -> tenant.get("/api/v1/dashboards").data().size() == TABS.size());
        }
    }

    @Test
    void everyTabFitsAWideAndANarrowScreen() throws Exception {
        for (String tab : TABS) {
            open("tab=" + tab + "&host=web-1&shell.query=node_load1");
            browser.has("[data-state=ready]");
            browser.shows("[data-state=loading], [data-state=error], [data-state=stale]");
            for (int width : List.of(1360, 360)) {
                browser.resize(width);
                browser.until(() -> assertThat(browser.texts("#tabs > .more")).hasSize(width == 360 ? 1 : 0));
                browser.has("#tabs > a[aria-current][data-tab=" + tab + "]");
                browser.until(() -> assertThat(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"))
                        .isEqualTo(true));
                browser.screenshot(tab + "-" + width);
            }
        }
        browser.type("#tabs > .more > button", Keys.ARROW_UP);
        browser.press(Keys.ENTER);
        browser.shows("#tabs > a[aria-current]", "Query");
    }

    @Test
    void aChosenThemeIsKept() {
        open("tab=query");
        String ground = "getComputedStyle(document.body).backgroundColor";
        browser.click("#settings > .menu > button");
        browser.click("button[value=light]");
        Object light = browser.evaluate(ground);
        browser.click("button[value=dark]");
        browser.reload();
        assertThat(browser.evaluate(ground)).isNotEqualTo(light);
        browser.evaluate("localStorage.clear()");
    }

    @Test
    void blocksAreLoadingAndPartial() throws Exception {
        open("tab=query");
        browser.has("[data-tab=fleet]");
        stack.whilePaused("gateway", () -> {
            browser.click("[data-tab=fleet]");
            isIn("loading", "figures", "hosts", "cpu");
        });
        isIn("ready", "hosts");
        open("tab=live&metric=many");
        isIn("partial", "value");
        browser.mentions("[data-block=value] .note", "highest 50 of 60 series");
    }

    @Test
    void aTokenIsAskedForAndAGatewayThatLeavesMakesBlocksStale(@TempDir Path folder) throws Exception {
        Path tokens = folder.resolve("tokens.toml");
        String token = Command.run(Command.tarn(
                        "token", "create", "viewer", "--file", tokens, "--scope", "read", "--tenant", tenant.name()))
                .text()
                .strip();
        try (Gateway gateway = stack.gateway("gateway.tokens_file = '" + tokens + "'")) {
            browser.open("http://127.0.0.1:" + gateway.port() + "/?refresh=off");
            browser.type("dialog input", "wrong", Keys.ENTER);
            browser.mentions("dialog", "That token was refused");
            browser.type("dialog input", token, Keys.ENTER);
            browser.mentions(HOSTS, "db-1");
            browser.reload();
            isIn("ready", "hosts", "cpu");
            assertThat(browser.query()).isEqualTo("refresh=off");
        }
        browser.click(".refresh > button");
        isIn("stale", "hosts", "cpu");
        browser.mentions("[data-block=hosts]", "Stale", "the gateway does not answer", "db-1");
        browser.click("[data-tab=usage]");
        isIn("error", "orgs");
    }

    @Test
    void thePageLoadsNothingFromElsewhereAndParsesNoMarkup() throws Exception {
        assertThat(tenant.get("/")
                        .headers()
                        .firstValue("Content-Security-Policy")
                        .orElseThrow())
                .contains("default-src 'none'", "script-src 'self';")
                .doesNotContain("unsafe");
        open("");
        browser.mentions(HOSTS, "db-1");
        assertThat(browser.evaluate("performance.getEntriesByType('resource').every(e => e.name.startsWith(origin))"))
                .isEqualTo(true);
        for (Map.Entry<String, Integer> page : Map.of(
                        "/console/uplot.js", 200, "/console/fleet.toml", 404, "/console/gone.js", 404)
                .entrySet()) {
            assertThat(tenant.get(page.getKey()).status()).as(page.getKey()).isEqualTo(page.getValue());
        }
    }
}
